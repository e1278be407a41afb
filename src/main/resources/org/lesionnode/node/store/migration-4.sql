-- The prior with which a visit was last sent for analysis. Catalogue.open defines record_digest().
ALTER TABLE visits ADD COLUMN prior_study TEXT NOT NULL DEFAULT '';
ALTER TABLE visits ADD COLUMN prior_digest TEXT NOT NULL DEFAULT '';
UPDATE visits SET prior_study = coalesce((
    SELECT study FROM visits prior
    WHERE prior.patient = visits.patient AND prior.date || ' ' || prior.time = visits.prior_moment
    ORDER BY prior.study = visits.chosen_prior DESC, prior.withdrawn, prior.study LIMIT 1), '');
UPDATE visits SET prior_digest = record_digest(prior_study) WHERE prior_study != '';

-- Every version of each study's result. The highest is the current one.
-- job is the inputs of the job that made it, series the names of its series, and document its result.json, compressed.
-- The last five columns are what the latest analysis that confirmed it was made with.
CREATE TABLE results (
    study TEXT NOT NULL, version INTEGER NOT NULL, issued INTEGER NOT NULL DEFAULT 0, reason TEXT NOT NULL DEFAULT '',
    job TEXT NOT NULL DEFAULT '', id TEXT NOT NULL DEFAULT '', basis TEXT NOT NULL DEFAULT '',
    signer TEXT NOT NULL DEFAULT '', series TEXT NOT NULL, reports TEXT NOT NULL DEFAULT '[]', figures TEXT NOT NULL,
    comparison_failed INTEGER NOT NULL DEFAULT 0, outdated TEXT NOT NULL DEFAULT '',
    prior_study TEXT NOT NULL DEFAULT '', prior_moment TEXT NOT NULL DEFAULT '', prior_digest TEXT NOT NULL DEFAULT '',
    series_rules TEXT NOT NULL DEFAULT '', chosen_prior TEXT NOT NULL DEFAULT '',
    document BLOB, PRIMARY KEY (study, version));
CREATE INDEX failed_comparisons ON results (study) WHERE comparison_failed;
CREATE VIEW current_results AS
    SELECT * FROM results WHERE version = (SELECT max(version) FROM results later WHERE later.study = results.study);

-- What an earlier release issued last becomes version 1. It told a failed comparison by its words alone.
INSERT INTO results (study, signer, series, reports, figures, comparison_failed, series_rules, version)
SELECT id,
    coalesce((SELECT reader FROM corrections WHERE corrections.study = studies.id AND corrections.state = 'APPLIED'
        AND corrections.results = details.results ORDER BY revision DESC LIMIT 1), ''),
    coalesce(details.results, ''),
    iif(report != '', json_array(json_object(
        'seriesUid', report ->> 'seriesUid', 'sopClassUid', '1.2.840.10008.5.1.4.1.1.88.33',
        'instanceUids', json_array(report ->> 'instanceUid'))), '[]'),
    coalesce(figures, ''),
    coalesce(figures LIKE '%"notCompared":"The comparison failed%' OR figures LIKE '%"notCompared":"The comparison was left out%', 0),
    series_rules, 1
FROM studies LEFT JOIN details ON study = id
WHERE state = 'ANALYSED' OR figures != '' OR details.results NOT IN ('', 'refusal');

-- The figures name the prior of a result whose study has since been sent for analysis again.
UPDATE results SET (prior_study, prior_moment, prior_digest, chosen_prior) =
    (SELECT prior_study, prior_moment, prior_digest, chosen_prior FROM visits WHERE visits.study = results.study)
WHERE study IN (SELECT study FROM visits);
UPDATE results SET prior_digest = 'unknown'
WHERE prior_study != '' AND figures != '' AND study IN (SELECT id FROM studies WHERE state != 'ANALYSED')
    AND figures ->> '$.change.priorStudyUid' IS NOT (SELECT uid FROM visits WHERE visits.study = results.prior_study);
ALTER TABLE details DROP COLUMN figures;
ALTER TABLE details DROP COLUMN results;
ALTER TABLE details DROP COLUMN report;

-- The UIDs of each series of results, which a rejection note needs after the files have gone.
CREATE TABLE result_series (study TEXT NOT NULL, series TEXT NOT NULL, instances TEXT NOT NULL, PRIMARY KEY (study, series));

-- version is 0 for a refusal, and for what an earlier release replaced.
-- held counts the instances that the destination has ever confirmed, and unanswered the attempts that may have left more.
ALTER TABLE deliveries ADD COLUMN version INTEGER NOT NULL DEFAULT 0;
ALTER TABLE deliveries ADD COLUMN held INTEGER NOT NULL DEFAULT 0;
ALTER TABLE deliveries ADD COLUMN unanswered INTEGER NOT NULL DEFAULT 0;
ALTER TABLE deliveries ADD COLUMN encoding TEXT NOT NULL DEFAULT 'UNKNOWN';
ALTER TABLE deliveries ADD COLUMN rejected INTEGER NOT NULL DEFAULT 0;
UPDATE deliveries SET held = iif(state = 'SENT', 2147483647, confirmed);
UPDATE deliveries SET encoding = 'ORIGINAL' WHERE series NOT LIKE 'overlay%';
UPDATE deliveries SET version = 1 WHERE series != 'refusal' AND EXISTS (
    SELECT 1 FROM results WHERE results.study = deliveries.study
    AND (results.series = '' OR instr(results.series, deliveries.series)));
UPDATE deliveries SET state = 'SUPERSEDED', detail = '', due = 0
WHERE state != 'SENT' AND version = 0 AND study IN (SELECT study FROM results);

-- The last of a study's arrivals that brought images.
ALTER TABLE studies ADD COLUMN received INTEGER NOT NULL DEFAULT 1;
UPDATE studies SET received = arrivals;

-- The version that the reader had before them; 0 if there was none.
ALTER TABLE corrections ADD COLUMN seen_version INTEGER NOT NULL DEFAULT 0;
UPDATE corrections SET seen_version = 1 WHERE state IN ('WAITING', 'ACCEPTED') AND study IN (SELECT study FROM results);
ALTER TABLE corrections DROP COLUMN results;
