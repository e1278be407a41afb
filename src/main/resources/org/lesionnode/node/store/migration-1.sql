-- A catalogue of version 0 has the tables studies, deliveries and unreadable already.

CREATE TABLE IF NOT EXISTS studies (
  id TEXT PRIMARY KEY, uid TEXT NOT NULL, sender TEXT NOT NULL, last_seen INTEGER NOT NULL,
  arrivals INTEGER NOT NULL DEFAULT 1, examined INTEGER NOT NULL DEFAULT 0,
  inputs TEXT NOT NULL DEFAULT '', inputs_arrivals INTEGER NOT NULL DEFAULT 0,
  state TEXT NOT NULL DEFAULT 'NEW', detail TEXT NOT NULL DEFAULT '',
  has_files INTEGER NOT NULL DEFAULT 1);
CREATE INDEX IF NOT EXISTS unexamined ON studies (last_seen) WHERE arrivals > examined;
CREATE INDEX IF NOT EXISTS on_disk ON studies (last_seen) WHERE has_files;
CREATE INDEX IF NOT EXISTS latest ON studies (last_seen);
CREATE INDEX IF NOT EXISTS studies_by_state ON studies (state);

CREATE TABLE IF NOT EXISTS details (
  study TEXT PRIMARY KEY, about TEXT NOT NULL DEFAULT '', accession TEXT NOT NULL DEFAULT '',
  figures TEXT NOT NULL DEFAULT '', results TEXT NOT NULL DEFAULT '');

CREATE TABLE IF NOT EXISTS deliveries (
  study TEXT NOT NULL, series TEXT NOT NULL, destination TEXT NOT NULL,
  state TEXT NOT NULL DEFAULT 'WAITING', detail TEXT NOT NULL DEFAULT '',
  PRIMARY KEY (study, series, destination));
CREATE INDEX IF NOT EXISTS deliveries_by_state ON deliveries (state);

CREATE TABLE IF NOT EXISTS unreadable (
  file TEXT PRIMARY KEY, time INTEGER NOT NULL, sender TEXT NOT NULL, cause TEXT NOT NULL);

CREATE TABLE IF NOT EXISTS visits (
  study TEXT PRIMARY KEY, uid TEXT NOT NULL,
  patient TEXT NOT NULL, issuer TEXT NOT NULL, birth_date TEXT NOT NULL, sex TEXT NOT NULL,
  date TEXT NOT NULL, time TEXT NOT NULL, acquisition TEXT NOT NULL,
  since INTEGER NOT NULL, expected_until INTEGER NOT NULL,
  unusable INTEGER NOT NULL DEFAULT 0, prior_moment TEXT NOT NULL DEFAULT '',
  stored INTEGER NOT NULL DEFAULT 0);
CREATE INDEX IF NOT EXISTS visits_by_patient ON visits (patient);
CREATE INDEX IF NOT EXISTS visits_by_age ON visits (since);

CREATE TABLE IF NOT EXISTS prior_queries (
  study TEXT PRIMARY KEY, state TEXT NOT NULL DEFAULT 'ASKING', due INTEGER NOT NULL DEFAULT 0,
  failures INTEGER NOT NULL DEFAULT 0, prior TEXT NOT NULL DEFAULT '', detail TEXT NOT NULL DEFAULT '');
CREATE INDEX IF NOT EXISTS prior_queries_by_state ON prior_queries (state);

CREATE TABLE IF NOT EXISTS moves (study TEXT PRIMARY KEY, until INTEGER NOT NULL);
