-- Braces hold a text for each of SQLite, PostgreSQL and MariaDB.
CREATE TABLE digits (d BIGINT NOT NULL);
INSERT INTO digits VALUES (0), (1), (2), (3), (4), (5), (6), (7), (8), (9);
CREATE TABLE thousand AS SELECT a.d * 100 + b.d * 10 + c.d AS n FROM digits a, digits b, digits c ORDER BY 1;

-- 1,000 accounts have 2 orgs each, an org has 5 projects, and a project has 50 tasks.
-- Person 1 owns four fifths of the accounts.
CREATE TABLE accounts (id {INTEGER|BIGINT|BIGINT} PRIMARY KEY, owner_id BIGINT NOT NULL, suspended BOOLEAN NOT NULL);
INSERT INTO accounts SELECT n + 1, CASE WHEN n % 5 > 0 THEN 1 ELSE n + 2 END, n % 53 = 52 FROM thousand;

CREATE TABLE orgs (id {INTEGER|BIGINT|BIGINT} PRIMARY KEY, account_id BIGINT NOT NULL, active BOOLEAN NOT NULL);
INSERT INTO orgs SELECT d * 1000 + n + 1, n + 1, n % 29 < 28 FROM digits, thousand WHERE d < 2;

CREATE TABLE projects (
    id {INTEGER|BIGINT|BIGINT} PRIMARY KEY, org_id BIGINT NOT NULL, lead_id BIGINT NOT NULL,
    archived BOOLEAN NOT NULL, featured BOOLEAN NOT NULL
);
INSERT INTO projects
SELECT n + 1, n % 2000 + 1, n * 7 % 4999 + 1, n % 19 = 18, n % 2503 = 77
FROM (SELECT d * 1000 + n AS n FROM digits, thousand) AS numbers ORDER BY 1;

CREATE TABLE sprints (id {INTEGER|BIGINT|BIGINT} PRIMARY KEY, org_id BIGINT NOT NULL, closed BOOLEAN NOT NULL);
INSERT INTO sprints
SELECT n + 1, n * 3 % 2000 + 1, n % 11 = 10 FROM (SELECT d * 1000 + n AS n FROM digits, thousand) AS numbers ORDER BY 1;

-- Each project's tasks are spread over the whole table. One task in ten has no sprint.
CREATE TABLE tasks (
    id {INTEGER|BIGINT|BIGINT} PRIMARY KEY, project_id BIGINT NOT NULL, sprint_id BIGINT, assignee_id BIGINT NOT NULL,
    locked BOOLEAN NOT NULL, title VARCHAR(40) NOT NULL
);
INSERT INTO tasks
SELECT n + 1, n * 7919 % 10000 + 1, CASE WHEN n % 97 >= 10 THEN n * 6007 % 10000 + 1 END, n * 104729 % 9973 + 1,
    n % 23 = 22, 'Write the report'
FROM (SELECT a.n * 1000 + b.n AS n FROM thousand a, thousand b WHERE a.n < 500) AS numbers ORDER BY 1;

CREATE INDEX accounts_by_owner ON accounts (owner_id);
CREATE INDEX orgs_by_account ON orgs (account_id);
CREATE INDEX projects_by_org ON projects (org_id);
CREATE INDEX projects_by_lead ON projects (lead_id);
CREATE INDEX projects_by_featured ON projects (featured);
CREATE INDEX sprints_by_org ON sprints (org_id);
CREATE INDEX tasks_by_project ON tasks (project_id);
CREATE INDEX tasks_by_sprint ON tasks (sprint_id);
CREATE INDEX tasks_by_assignee ON tasks (assignee_id);

{ANALYZE|VACUUM ANALYZE|ANALYZE TABLE accounts, orgs, projects, sprints, tasks};
