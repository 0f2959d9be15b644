-- This runs only when a scope first uses a field of format version 2. Until
-- then the tables stay at version 1, which an older Cantus can use.

ALTER TABLE cantus_ledgers ADD COLUMN format_version integer NOT NULL DEFAULT 1;
