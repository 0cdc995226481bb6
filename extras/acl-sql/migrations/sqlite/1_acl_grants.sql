-- The role store of the acl crate, schema version 1. Every statement can be run again.

CREATE TABLE IF NOT EXISTS "acl_grants" (
    holder_kind TEXT NOT NULL,
    holder_id TEXT NOT NULL,
    target_kind TEXT NOT NULL,
    target_id TEXT NOT NULL,
    role TEXT NOT NULL,
    granted_at INTEGER NOT NULL,
    expires_at INTEGER,
    PRIMARY KEY (holder_kind, holder_id, target_kind, target_id, role)
) STRICT, WITHOUT ROWID;

CREATE INDEX IF NOT EXISTS "acl_grants_by_target"
    ON "acl_grants" (target_kind, target_id, role, holder_kind, holder_id);

CREATE TABLE IF NOT EXISTS "acl_grants_schema" (
    id INTEGER PRIMARY KEY CHECK (id = 1),
    version INTEGER NOT NULL
) STRICT;

INSERT INTO "acl_grants_schema" VALUES (1, 1) ON CONFLICT DO NOTHING;
