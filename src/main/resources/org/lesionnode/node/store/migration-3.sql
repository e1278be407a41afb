-- revision counts the corrections and the requests to analyse again. series_rules stand for a choice by hand.
ALTER TABLE studies ADD COLUMN called TEXT NOT NULL DEFAULT '';
ALTER TABLE studies ADD COLUMN revision INTEGER NOT NULL DEFAULT 0;
ALTER TABLE studies ADD COLUMN series_rules TEXT NOT NULL DEFAULT '';

-- chosen_prior is empty, 'none' or a study's id.
ALTER TABLE visits ADD COLUMN chosen_prior TEXT NOT NULL DEFAULT '';
ALTER TABLE visits ADD COLUMN withdrawn INTEGER NOT NULL DEFAULT 0;

-- The figures of the last result that no reader had corrected.
ALTER TABLE details ADD COLUMN automatic TEXT NOT NULL DEFAULT '';

-- Keyed digests alone.
CREATE TABLE patients (
  study TEXT PRIMARY KEY, patient TEXT NOT NULL, issuer TEXT NOT NULL, birth_date TEXT NOT NULL, sex TEXT NOT NULL);
CREATE INDEX patients_by_id ON patients (patient);
INSERT INTO patients SELECT study, patient, issuer, birth_date, sex FROM visits WHERE study IN (SELECT id FROM studies);
CREATE TABLE search_keys (study TEXT NOT NULL, digest TEXT NOT NULL, PRIMARY KEY (study, digest)) WITHOUT ROWID;
CREATE INDEX search_keys_by_digest ON search_keys (digest);

-- origin tells a SEG that comes twice. tried is the study's arrivals when its FLAIR was last looked for.
CREATE TABLE corrections (
  id INTEGER PRIMARY KEY AUTOINCREMENT, study TEXT NOT NULL, time INTEGER NOT NULL, source TEXT NOT NULL,
  state TEXT NOT NULL, reader TEXT NOT NULL DEFAULT '', message TEXT NOT NULL DEFAULT '',
  file TEXT NOT NULL DEFAULT '', origin TEXT NOT NULL DEFAULT '', tried INTEGER NOT NULL DEFAULT 0,
  revision INTEGER NOT NULL DEFAULT 0, results TEXT NOT NULL DEFAULT '',
  model_lesions INTEGER NOT NULL DEFAULT 0, rejected INTEGER NOT NULL DEFAULT 0, added INTEGER NOT NULL DEFAULT 0,
  content TEXT NOT NULL DEFAULT '');
CREATE INDEX corrections_by_study ON corrections (study);
CREATE INDEX corrections_by_state ON corrections (state);
CREATE INDEX corrections_by_age ON corrections (time);
CREATE INDEX corrections_on_disk ON corrections (time) WHERE file != '';

CREATE TABLE audit (
  time INTEGER NOT NULL, user TEXT NOT NULL, action TEXT NOT NULL, study TEXT NOT NULL, detail TEXT NOT NULL);
CREATE INDEX audit_by_study ON audit (study);
