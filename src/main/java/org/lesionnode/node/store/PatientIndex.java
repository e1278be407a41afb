package org.lesionnode.node.store;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.lesionnode.dicom.Examination;
import org.lesionnode.dicom.selection.DescriptionKeywords;
import org.lesionnode.node.files.StudyId;

/** Finds studies by patient. It holds keyed digests of the ID and of the beginnings of each word of the name, never those themselves. */
public final class PatientIndex {
    private static final int SHORTEST_BEGINNING = 3;
    private static final int LONGEST_WORD = 20;
    private static final int MOST_WORDS = 12;
    private static final Pattern DATE = Pattern.compile("(\\d{4})-?(\\d\\d)-?(\\d\\d)|\\d{4}(-\\d\\d)?");

    private final Database database;
    private final PatientSecret secret;
    private final String siteIssuer;

    PatientIndex(Database database, PatientSecret secret, String siteIssuer) {
        this.database = database;
        this.secret = secret;
        this.siteIssuer = siteIssuer;
    }

    /** It replaces what was known: a header may have been corrected. */
    public void index(StudyId study, Examination.Patient patient) {
        PatientKey key = PatientKey.of(patient, siteIssuer, secret);
        Stream<String> beginnings = wordsOf(patient.name())
                .limit(MOST_WORDS)
                .flatMap(word -> IntStream.rangeClosed(Math.min(SHORTEST_BEGINNING, word.length()), word.length())
                        .mapToObj(end -> word.substring(0, end)));
        List<String> digests = Stream.concat(Stream.of(ofId(patient.id())), beginnings.map(this::ofName))
                .distinct()
                .toList();
        database.transaction(() -> {
            database.update(
                    "INSERT OR REPLACE INTO patients VALUES (?, ?, ?, ?, ?)",
                    study,
                    key.id(),
                    key.issuer(),
                    key.birthDate(),
                    key.sex());
            database.update("DELETE FROM search_keys WHERE study = ?", study);
            digests.forEach(digest -> database.update("INSERT INTO search_keys VALUES (?, ?)", study, digest));
        });
    }

    /** Those that an earlier release received, and whose images are still here. */
    public List<StudyId> unindexed() {
        return ids(
                "SELECT id FROM studies INDEXED BY on_disk WHERE has_files AND id NOT IN (SELECT study FROM search_keys)");
    }

    /** The text is a patient ID, or terms that must all hold: an ID, the beginning of a name, or a study's date, month or year. */
    public Set<StudyId> search(String text) {
        Set<StudyId> found = withId(text);
        Stream.of(text.split("[\\s,^]+", -1))
                .filter(term -> !term.isEmpty())
                .limit(MOST_WORDS)
                .map(this::matching)
                .reduce(PatientIndex::both)
                .ifPresent(found::addAll);
        return found;
    }

    private Set<StudyId> matching(String term) {
        Set<StudyId> found = withId(term);
        wordsOf(term)
                .limit(MOST_WORDS)
                .map(word -> withKey(ofName(word)))
                .reduce(PatientIndex::both)
                .ifPresent(found::addAll);
        Matcher date = DATE.matcher(term);
        if (date.matches()) {
            found.addAll(ids(
                    "SELECT study FROM details WHERE about != '' AND instr(json_extract(about, '$.date'), ?) = 1",
                    date.group(1) == null ? term : date.replaceFirst("$1-$2-$3")));
        }
        return found;
    }

    private Set<StudyId> withId(String id) {
        Set<StudyId> found = withKey(ofId(id));
        found.addAll(ids("SELECT study FROM patients WHERE patient = ? AND patient != ''", digestOfId(id)));
        return found;
    }

    public String digestOfId(String id) {
        return PatientKey.of(new Examination.Patient(id, "", "", "", ""), siteIssuer, secret)
                .id();
    }

    public Optional<PatientKey> keyOf(StudyId study) {
        return database
                .query(PatientKey::of, "SELECT * FROM patients WHERE study = ? AND patient != ''", study)
                .stream()
                .findFirst();
    }

    /** The study, and every other study or visit of the same person. Another person may have the same ID. */
    public Set<StudyId> ofPatientOf(StudyId study) {
        Set<StudyId> all = new LinkedHashSet<>(List.of(study));
        keyOf(study)
                .ifPresent(key -> Stream.of("patients", "visits")
                        .flatMap(table -> database
                                .query(
                                        row -> Map.entry(new StudyId(row.getString("study")), PatientKey.of(row)),
                                        "SELECT * FROM " + table + " WHERE patient = ?",
                                        key.id())
                                .stream())
                        .filter(other -> key.conflictWith(other.getValue()).isEmpty())
                        .forEach(other -> all.add(other.getKey())));
        return all;
    }

    private Set<StudyId> withKey(String digest) {
        return new HashSet<>(ids("SELECT study FROM search_keys WHERE digest = ?", digest));
    }

    private List<StudyId> ids(String sql, Object... values) {
        return database.query(row -> new StudyId(row.getString(1)), sql, values);
    }

    private static Set<StudyId> both(Set<StudyId> one, Set<StudyId> other) {
        return one.stream().filter(other::contains).collect(Collectors.toSet());
    }

    private String ofId(String id) {
        return secret.keyed("id " + id.toLowerCase(Locale.ROOT));
    }

    private String ofName(String word) {
        return secret.keyed("name " + word);
    }

    private static Stream<String> wordsOf(String name) {
        return Stream.of(DescriptionKeywords.plain(name).split(" ", -1))
                .filter(word -> !word.isEmpty())
                .map(word -> StringUtils.left(word, LONGEST_WORD));
    }
}
