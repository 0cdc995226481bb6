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

INSERT INTO acl_grants VALUES
    ('people', '1', '', '', 'admin', 1700000000000001, NULL),
    ('people', '1', 'teams', '', 'editor', 1700000000000002, NULL),
    ('people', '1', 'teams', '-7', 'blocked', 1700000000000003, 32503680000000000),
    ('people', '1', 'things', 'text:007 é', 'reviewer', 1700000000000004, NULL),
    ('people', '1', 'things', 'ab000000-0000-0000-0000-000000000001', 'reviewer', 1700000000000005, NULL),
    ('people', '1', 'things', '18446744073709551615', 'reviewer', 1700000000000006, NULL),
    ('people', '1', 'teams', '2', 'admin', 1700000000000007, 1700000000000008),
    ('things', 'text:', 'people', '1', 'editor', 1700000000000009, NULL);
