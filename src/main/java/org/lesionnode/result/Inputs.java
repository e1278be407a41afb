package org.lesionnode.result;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lesionnode.Fingerprint;
import org.lesionnode.lesion.Provenance;

/**
 * All that a result was made from.
 *
 * @param prior absent without a comparison
 * @param decisions the id of the correction that is applied; absent if none is
 */
public record Inputs(
        String studyUid,
        @Nullable String studyDate,
        List<InputSeries> series,
        String images,
        Program algorithm,
        ModelUsed model,
        @Nullable PriorResult prior,
        @Nullable String decisions) {
    /**
     * The analysed images.
     *
     * @param studyUid empty for NIfTI files
     * @param digest of the instances' UIDs and the identifiers that results copy, or of a NIfTI file's voxels
     * @param ageYears the patient's; absent if the headers do not tell it
     */
    public record InputImages(
            String studyUid,
            @Nullable String studyDate,
            List<InputSeries> series,
            String digest,
            @Nullable Integer ageYears) {
        /** For findings whose images are not at hand. */
        public static InputImages titled(List<String> titles) {
            return new InputImages(
                    "",
                    null,
                    titles.stream().map(title -> new InputSeries("", title, "")).toList(),
                    "",
                    null);
        }
    }

    /**
     * One image.
     *
     * @param role such as FLAIR
     * @param title in words, such as "FLAIR (series 3)"
     */
    public record InputSeries(String role, String title, String seriesUid) {}

    public record Program(String name, String version) {}

    /**
     * The model pack.
     *
     * @param fingerprint as {@link Provenance#fingerprint}
     * @param sequences the images that its networks saw
     */
    public record ModelUsed(String name, String version, String fingerprint, List<String> sequences) {
        public static ModelUsed of(Provenance made) {
            return new ModelUsed(made.modelName(), made.modelVersion(), made.fingerprint(), made.sequences());
        }

        public String title() {
            return name + " " + version;
        }
    }

    /**
     * The study that was compared. A UID that is not known is empty.
     *
     * @param version that of its result then; absent if it has none, as when it was only retrieved
     */
    public record PriorResult(
            String studyUid,
            @Nullable String date,
            String flairSeriesUid,
            @Nullable Integer version) {}

    /** A digest of the images and the model. With the prior, they decide what a reader is shown. */
    public String basis() {
        return new Fingerprint()
                .add(images)
                .add(model.title())
                .add(model.fingerprint())
                .hex();
    }

    /** Empty without a comparison. */
    public String priorUid() {
        return prior == null ? "" : prior.studyUid();
    }
}
