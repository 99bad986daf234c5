# What the programs in the folders below share.
EVIDENCE_OBJECTS := $(call objects_of,$(wildcard tb/evidence/*.c))
