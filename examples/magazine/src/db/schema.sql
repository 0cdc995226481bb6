CREATE TABLE IF NOT EXISTS people (id {key}, name TEXT NOT NULL);

CREATE TABLE IF NOT EXISTS sections (id {key}, name TEXT NOT NULL);

CREATE TABLE IF NOT EXISTS articles (
    id {key},
    section_id BIGINT NOT NULL REFERENCES sections (id),
    author_id BIGINT NOT NULL REFERENCES people (id),
    title TEXT NOT NULL,
    body TEXT NOT NULL,
    state TEXT NOT NULL,
    locked BOOLEAN NOT NULL DEFAULT FALSE,
    country TEXT,
    province TEXT,
    city TEXT
);
