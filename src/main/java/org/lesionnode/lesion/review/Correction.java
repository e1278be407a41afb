package org.lesionnode.lesion.review;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.Blob;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Findings;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.TrackingId;
import org.lesionnode.lesion.review.LesionCandidate.CandidateOrigin;
import org.lesionnode.volume.Grid;

/**
 * A sign-off, with every decision on the study that is in force after it. Its JSON is a stored format.
 *
 * @param id differs for every correction
 * @param reader as it is shown, given names first
 * @param personName as DICOM writes it; absent in a correction of release 0.2.0, as is the time
 * @param flair the fingerprint of the images on whose grid it lies
 * @param priorUid the study with which the reader saw it compared; empty if none
 * @param mask what release 0.2.0 stored in place of decisions, which are laid over it
 */
public record Correction(
        String id,
        String reader,
        @Nullable String personName,
        @Nullable String time,
        String flair,
        String priorUid,
        List<LesionDecisions> decisions,
        @Nullable StoredMask mask) {

    /** With its reader, who need not be the one who signed last. */
    record StoredMask(MaskCorrection correction, String reader) {}

    @JsonCreator
    static Correction read(
            @JsonProperty("id") String id,
            @JsonProperty("reader") String reader,
            @JsonProperty("personName") @Nullable String personName,
            @JsonProperty("time") @Nullable String time,
            @JsonProperty("flair") String flair,
            @JsonProperty("priorUid") String priorUid,
            @JsonProperty("decisions") @Nullable List<LesionDecisions> decisions,
            @JsonProperty("mask") @Nullable StoredMask mask,
            @JsonProperty("lesions") @Nullable VoxelSet lesions,
            @JsonProperty("rulings") MaskCorrection.@Nullable StoredRulings rulings,
            @JsonProperty("locations") @Nullable Map<Integer, Location> locations) {
        return new Correction(
                id,
                reader,
                personName,
                time,
                flair,
                priorUid,
                Objects.requireNonNullElse(decisions, List.of()),
                lesions == null || rulings == null || locations == null
                        ? mask
                        : new StoredMask(new MaskCorrection(lesions, rulings, locations), reader));
    }

    public static Correction of(
            Decided.Author signer, String personName, String flair, String priorUid, List<LesionCandidate> decided) {
        return new Correction(
                UUID.randomUUID().toString(),
                signer.reader(),
                personName,
                signer.time(),
                flair,
                priorUid,
                decided.stream()
                        .map(LesionCandidate::decisions)
                        .filter(LesionDecisions::any)
                        .toList(),
                null);
    }

    /** For decisions on a list of release 0.2.0, which does not hold the earlier ones. */
    public Correction after(Correction earlier) {
        return new Correction(
                id,
                reader,
                personName,
                time,
                flair,
                priorUid,
                Stream.concat(earlier.decisions.stream(), decisions.stream()).toList(),
                earlier.mask);
    }

    /** Every shape that may have to be located. */
    public List<Blob> outlinesOn(Grid grid) {
        Stream<VoxelSet> decided = decisions.stream()
                .flatMap(each ->
                        Stream.concat(Stream.of(each.subject()), Stream.ofNullable(Decided.valueOf(each.outline()))));
        return Stream.concat(decided, Stream.ofNullable(mask).map(stored -> stored.correction.lesions()))
                .flatMap(voxels -> voxels.components(grid).stream())
                .distinct()
                .map(voxels -> voxels.blobOn(grid))
                .toList();
    }

    /**
     * Gives each decision to the candidate that it is about. A lesion that the analysis no longer finds becomes a candidate.
     *
     * @param numbers those that the patient's lesions have had
     * @param comparedWith the UID of the prior. A status holds only for the prior that the reader saw
     */
    public List<LesionCandidate> laidOver(
            List<LesionCandidate> found,
            Findings findings,
            Map<TrackingId, Integer> numbers,
            String comparedWith,
            SpotExaminer examiner) {
        boolean samePrior = examiner.compared() && comparedWith.equals(priorUid);
        List<LesionCandidate> all = new ArrayList<>(
                mask == null
                        ? found
                        : mask.correction.decide(
                                found,
                                VoxelSet.of(findings.lesions()),
                                examiner.grid(),
                                new Decided.Author(mask.reader, ""),
                                samePrior));
        List<LesionDecisions> made = decisions.stream()
                .map(each -> samePrior ? each : withoutStatus(each))
                .toList();
        Set<LesionDecisions> unmatched = new LinkedHashSet<>(made);
        for (int at = 0; at < all.size(); at++) {
            LesionCandidate candidate = all.get(at);
            List<LesionDecisions> about = about(candidate, made);
            about.forEach(unmatched::remove);
            all.set(
                    at,
                    candidate.with(about.stream()
                            .map(each -> candidate.extent().now().isEmpty() ? stillPresent(each) : each)
                            .reduce(candidate.decisions(), LesionDecisions::overlaidBy)));
        }
        unmatched.stream()
                .filter(each -> each.kind() != LesionDecisions.SubjectKind.RESOLVED || each.outline() != null)
                .forEach(each -> all.add(LesionCandidate.drawn(each.subject()).with(each)));
        return named(all.stream().map(each -> examined(each, examiner)).toList(), numbers);
    }

    /** The status also says whether the lesion is there now, and that much holds with any prior. */
    private static LesionDecisions withoutStatus(LesionDecisions made) {
        Decided<ChangeStatus> status = made.status();
        if (status == null || made.rejects()) {
            return made.withStatus(null);
        }
        Decided.Author author = new Decided.Author(status.reader(), status.time());
        boolean present = status.value() != ChangeStatus.RESOLVED;
        boolean foundResolved = made.kind() == LesionDecisions.SubjectKind.RESOLVED;
        LesionDecisions kept =
                made.withStatus(null).withLesion(author.decides(present || foundResolved, made.lesion()));
        return present && foundResolved && made.outline() == null
                ? kept.withOutline(author.decides(made.subject()))
                : kept;
    }

    /** For a lesion that a reader has accepted, and that another analysis finds to have resolved. */
    private static LesionDecisions stillPresent(LesionDecisions made) {
        Decided<Boolean> accepted = made.lesion();
        return made.kind() == LesionDecisions.SubjectKind.MARKED
                        && accepted != null
                        && accepted.value()
                        && made.outline() == null
                        && made.status() == null
                ? made.withOutline(new Decided<>(made.subject(), accepted.reader(), accepted.time()))
                : made;
    }

    /** Those whose subject is most like it, in the order in which they were made. */
    private static List<LesionDecisions> about(LesionCandidate candidate, List<LesionDecisions> made) {
        List<LesionDecisions> near = made.stream()
                .filter(each -> each.kind() != LesionDecisions.SubjectKind.DRAWN
                        && Candidates.covers(each.subject(), candidate))
                .filter(each -> each.kind() == candidate.decisions().kind()
                        || each.kind() == LesionDecisions.SubjectKind.MARKED)
                .toList();
        ToDoubleFunction<LesionDecisions> likeness =
                each -> each.subject().dice(candidate.extent().body());
        double best = near.stream().mapToDouble(likeness).max().orElse(0);
        return near.stream()
                .filter(each -> likeness.applyAsDouble(each) == best)
                .toList();
    }

    private static LesionCandidate examined(LesionCandidate candidate, SpotExaminer examiner) {
        LesionDecisions made = candidate.decisions();
        LesionCandidate located = candidate.site() != null
                ? candidate
                : examiner.candidate(
                                made.rejects() && made.kind() != LesionDecisions.SubjectKind.DRAWN
                                        ? CandidateOrigin.REJECTED
                                        : CandidateOrigin.READER,
                                made.subject(),
                                examiner.siteOf(made.subject()))
                        .with(made);
        return made.outline() == null ? located : located.redrawnIn(examiner.siteOf(located.outline()));
    }

    /** A spot keeps the number that it was given on the review page, unless one of the analysis's lesions has it by now. */
    private List<LesionCandidate> named(List<LesionCandidate> all, Map<TrackingId, Integer> numbers) {
        Set<Integer> taken = all.stream().map(LesionCandidate::number).collect(Collectors.toCollection(HashSet::new));
        numbers.forEach((id, number) -> taken.add(id.visit().equals(flair) ? 0 : number));
        int last = Stream.concat(
                        taken.stream(),
                        all.stream().map(each -> each.decisions().number()))
                .reduce(0, Math::max);
        DecidedLesions decided = new DecidedLesions(all);
        List<LesionCandidate> named = new ArrayList<>();
        for (LesionCandidate each : all) {
            int wanted = each.decisions().number();
            if (each.number() > 0
                    || (wanted == 0 && decided.lesionOf(named.size()).isEmpty())) {
                named.add(each);
            } else {
                int number = wanted > 0 && taken.add(wanted) ? wanted : ++last;
                named.add(each.named(number, new TrackingId(flair, number)));
            }
        }
        return named;
    }
}
