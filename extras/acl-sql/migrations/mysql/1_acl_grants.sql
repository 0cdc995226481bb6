-- The role store of the acl crate, schema version 1. Every statement can be run again.
-- The text is UTF-8 in VARBINARY, because most collations ignore letter case or trailing spaces.

CREATE TABLE IF NOT EXISTS `acl_grants` (
    holder_kind VARBINARY(128) NOT NULL,
    holder_id VARBINARY(260) NOT NULL,
    target_kind VARBINARY(128) NOT NULL,
    target_id VARBINARY(260) NOT NULL,
    role VARBINARY(128) NOT NULL,
    granted_at BIGINT NOT NULL,
    expires_at BIGINT,
    PRIMARY KEY (holder_kind, holder_id, target_kind, target_id, role),
    KEY by_target (target_kind, target_id, role, holder_kind, holder_id)
) ENGINE = InnoDB;

CREATE TABLE IF NOT EXISTS `acl_grants_schema` (
    id INTEGER PRIMARY KEY CHECK (id = 1),
    version BIGINT NOT NULL
) ENGINE = InnoDB;

INSERT INTO `acl_grants_schema` VALUES (1, 1) ON DUPLICATE KEY UPDATE id = id;
