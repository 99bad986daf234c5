# Add to .gitlab-ci.yml, and set the CI variable LCDVERIFY_URL.
lcd:
  image: debian:12
  script:
    - apt-get update && apt-get install -y ca-certificates git make pkgconf
    - sh install-lcdverify.sh "$LCDVERIFY_URL" /usr/local
    - make lcd-check
  artifacts:
    when: always
    paths: [lcd-report.html]
    reports:
      junit: lcd-report.xml
