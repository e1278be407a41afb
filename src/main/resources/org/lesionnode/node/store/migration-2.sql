-- A plain digest of a numeric ID can be found by trying them all. Catalogue.open defines keyed().
UPDATE visits SET patient = keyed(patient), issuer = keyed(issuer), birth_date = keyed(birth_date);

-- due is 0 unless the delivery is scheduled. confirmed counts the instances that need not be sent again.
ALTER TABLE deliveries ADD COLUMN due INTEGER NOT NULL DEFAULT 0;
ALTER TABLE deliveries ADD COLUMN failures INTEGER NOT NULL DEFAULT 0;
ALTER TABLE deliveries ADD COLUMN failing_since INTEGER NOT NULL DEFAULT 0;
ALTER TABLE deliveries ADD COLUMN waiting_since INTEGER NOT NULL DEFAULT 0;
ALTER TABLE deliveries ADD COLUMN confirmed INTEGER NOT NULL DEFAULT 0;
UPDATE deliveries SET waiting_since = unixepoch() * 1000 WHERE state = 'WAITING';
CREATE INDEX scheduled ON deliveries (destination, failures) WHERE due > 0;

ALTER TABLE studies ADD COLUMN job_bytes INTEGER NOT NULL DEFAULT 0;

-- The Series and SOP Instance UID of the study's latest SR, which the next one names as its predecessor.
ALTER TABLE details ADD COLUMN report TEXT NOT NULL DEFAULT '';
