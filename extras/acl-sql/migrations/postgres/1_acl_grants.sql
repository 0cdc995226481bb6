-- The role store of the acl crate, schema version 1. Every statement can be run again.

CREATE TABLE IF NOT EXISTS "acl_grants" (
    holder_kind text COLLATE "C" NOT NULL,
    holder_id text COLLATE "C" NOT NULL,
    target_kind text COLLATE "C" NOT NULL,
    target_id text COLLATE "C" NOT NULL,
    role text COLLATE "C" NOT NULL,
    granted_at bigint NOT NULL,
    expires_at bigint,
    PRIMARY KEY (holder_kind, holder_id, target_kind, target_id, role)
);

CREATE INDEX IF NOT EXISTS "acl_grants_by_target"
    ON "acl_grants" (target_kind, target_id, role, holder_kind, holder_id);

CREATE TABLE IF NOT EXISTS "acl_grants_schema" (
    id integer PRIMARY KEY CHECK (id = 1),
    version bigint NOT NULL
);

INSERT INTO "acl_grants_schema" VALUES (1, 1) ON CONFLICT DO NOTHING;
