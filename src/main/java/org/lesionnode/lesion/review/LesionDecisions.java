package org.lesionnode.lesion.review;

import org.jspecify.annotations.Nullable;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Location;

/**
 * What readers have decided about one lesion. Each decision is absent until it is made, and once it is taken back. Its
 * JSON is a stored format.
 *
 * @param subject the lesion's voxels as the reader was shown them, by which it is found again in another analysis
 * @param number the one that it is to have if the analysis gives it none
 * @param lesion whether it is one
 * @param partOf the subject of the lesion that it belongs to
 */
public record LesionDecisions(
        VoxelSet subject,
        SubjectKind kind,
        int number,
        @Nullable Decided<Boolean> lesion,
        @Nullable Decided<Location> location,
        @Nullable Decided<ChangeStatus> status,
        @Nullable Decided<VoxelSet> partOf,
        @Nullable Decided<VoxelSet> outline) {

    public enum SubjectKind {
        MARKED,
        /** Without the comparison that found it, there is nothing to decide on. */
        RESOLVED,
        /** A reader has drawn it, so it is none of the analysis's lesions. */
        DRAWN
    }

    public static LesionDecisions none(VoxelSet subject, SubjectKind kind, int number) {
        return new LesionDecisions(subject, kind, number, null, null, null, null, null);
    }

    public LesionDecisions withLesion(@Nullable Decided<Boolean> decided) {
        return new LesionDecisions(subject, kind, number, decided, location, status, partOf, outline);
    }

    public LesionDecisions withLocation(@Nullable Decided<Location> decided) {
        return new LesionDecisions(subject, kind, number, lesion, decided, status, partOf, outline);
    }

    public LesionDecisions withStatus(@Nullable Decided<ChangeStatus> decided) {
        return new LesionDecisions(subject, kind, number, lesion, location, decided, partOf, outline);
    }

    public LesionDecisions withPartOf(@Nullable Decided<VoxelSet> decided) {
        return new LesionDecisions(subject, kind, number, lesion, location, status, decided, outline);
    }

    public LesionDecisions withOutline(@Nullable Decided<VoxelSet> decided) {
        return new LesionDecisions(subject, kind, number, lesion, location, status, partOf, decided);
    }

    LesionDecisions numbered(int given) {
        return new LesionDecisions(subject, kind, given, lesion, location, status, partOf, outline);
    }

    /** With those of the others that are made, in place of its own. */
    LesionDecisions overlaidBy(LesionDecisions later) {
        return new LesionDecisions(
                subject,
                kind,
                number > 0 ? number : later.number,
                later.lesion == null ? lesion : later.lesion,
                later.location == null ? location : later.location,
                later.status == null ? status : later.status,
                later.partOf == null ? partOf : later.partOf,
                later.outline == null ? outline : later.outline);
    }

    public boolean any() {
        return lesion != null || location != null || status != null || partOf != null || outline != null;
    }

    public boolean rejects() {
        return lesion != null && !lesion.value();
    }

    /** To give a spot a location, a status or an outline is to accept it. */
    public boolean accepts() {
        return any() && !rejects();
    }
}
