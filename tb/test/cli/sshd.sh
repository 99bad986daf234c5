#!/bin/sh
# sshd.sh FOLDER PORT CALLS: starts an sshd on loopback with keys of its own, as the host `far` of FOLDER/ssh_config.
# The lcdv there notes each seed in FOLDER/calls. At call number CALLS the host goes away, in mid-record.
set -eu
cd "$1"
ssh-keygen -q -t ed25519 -N '' -f host_key
ssh-keygen -q -t ed25519 -N '' -f user_key
echo "far $(cat host_key.pub)" >known_hosts
cat >ssh_config <<END
Host far
HostName 127.0.0.1
Port $2
HostKeyAlias far
UserKnownHostsFile $1/known_hosts
IdentityFile $1/user_key
IdentitiesOnly yes
BatchMode yes
END
cat >sshd_config <<END
ListenAddress 127.0.0.1:$2
HostKey $1/host_key
AuthorizedKeysFile $1/user_key.pub
PidFile $1/sshd.pid
StrictModes no
AuthenticationMethods publickey
SetEnv PATH=$1/bin:$PATH ${LCDV_CACHE:+LCDV_CACHE=$LCDV_CACHE} ${GCOV_PREFIX:+GCOV_PREFIX=$GCOV_PREFIX}
END
mkdir bin
cat >bin/lcdv <<END
#!/bin/sh
echo "\$*" >>$1/calls
[ "\$(wc -l <$1/calls)" = $3 ] || exec $LCDV "\$@"
printf '{"soak":1,"se'
sleep 0.2
listener=\$(cat $1/sshd.pid)
kill \$(cat /proc/\$listener/task/\$listener/children) \$listener
exit 255
END
chmod +x bin/lcdv
[ "$(id -u)" != 0 ] || mkdir -p /run/sshd
/usr/sbin/sshd -f "$1/sshd_config"
until [ -s sshd.pid ]; do sleep 0.05; done
