package org.lesionnode.dicom.series;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.UnusableInputException;
import org.lesionnode.volume.Vec3;

/** Orders slices by position alone, never by number or time, and refuses what is not a regular stack. */
final class Stacking {
    private static final double SAME_PLACE_MM = 0.01;
    private static final double SAME_COSINE = 0.002;
    private static final double SAME_SPACING_MM = 0.001;
    /** Enough for positions that were rounded to one decimal. */
    private static final double JITTER_MM = 0.15;

    private static final double MAX_SHEAR_DEGREES = 0.2;

    private final List<Slice> slices;
    private final Vec3 normal;

    private Stacking(List<Slice> unordered) {
        normal = unordered.get(0).plane().normal();
        slices = unordered.stream()
                .sorted(Comparator.comparingDouble(
                        slice -> slice.plane().position().dot(normal)))
                .toList();
    }

    static Stack of(List<Slice> unordered) {
        if (unordered.size() < 2) {
            throw new UnusableInputException(unordered.isEmpty() ? "it holds no image" : "it has only one slice");
        }
        return new Stacking(unordered).stack();
    }

    private Stack stack() {
        slices.forEach(this::requireLikeTheFirst);
        requireOneSliceAtEachPosition();
        requireNoGap();
        Slice first = slices.get(0);
        Vec3 span = position(slices.size() - 1).minus(position(0));
        Vec3 step = span.times(1.0 / (slices.size() - 1));
        requireOnTheLattice(step);
        requireNoShear(span);
        Affine toWorld = new Affine(first.plane().columnStep(), first.plane().rowStep(), step, position(0));
        return new Stack(new Grid(first.instance().columns(), first.instance().rows(), slices.size(), toWorld), slices);
    }

    private void requireLikeTheFirst(Slice slice) {
        difference(slices.get(0), slice).ifPresent(difference -> {
            throw new UnusableInputException(difference);
        });
    }

    /** Why two slices cannot lie in one stack, wherever they are. */
    static Optional<String> difference(Slice one, Slice other) {
        Plane first = one.plane();
        Plane plane = other.plane();
        if (plane.alongRow().distanceTo(first.alongRow()) > SAME_COSINE
                || plane.alongColumn().distanceTo(first.alongColumn()) > SAME_COSINE) {
            return Optional.of("its slices have mixed orientations");
        }
        boolean differs = other.instance().rows() != one.instance().rows()
                || other.instance().columns() != one.instance().columns()
                || Math.abs(plane.betweenRowsMm() - first.betweenRowsMm()) > SAME_SPACING_MM
                || Math.abs(plane.betweenColumnsMm() - first.betweenColumnsMm()) > SAME_SPACING_MM;
        return differs ? Optional.of("its slices differ in size or pixel spacing") : Optional.empty();
    }

    private void requireOneSliceAtEachPosition() {
        for (int at = 1; at < slices.size(); at++) {
            if (distanceBefore(at) < SAME_PLACE_MM) {
                long echoes = slices.stream()
                        .map(slice -> slice.frame().echoTime())
                        .distinct()
                        .count();
                throw new UnusableInputException(
                        echoes > 1
                                ? "it holds " + echoes + " echoes"
                                : "it has a repeated position: several slices lie at " + place(at));
            }
        }
    }

    private void requireNoGap() {
        double[] distances = IntStream.range(1, slices.size())
                .mapToDouble(this::distanceBefore)
                .sorted()
                .toArray();
        double usual = distances[(distances.length - 1) / 2];
        for (int at = 1; at < slices.size(); at++) {
            long missing = Math.round(distanceBefore(at) / usual) - 1;
            if (missing > 0) {
                throw new UnusableInputException("%s missing between %s and %s, where slices are otherwise %s apart"
                        .formatted(
                                missing == 1 ? "1 slice is" : missing + " slices are",
                                place(at - 1),
                                place(at),
                                millimetres(usual)));
            }
        }
    }

    private void requireOnTheLattice(Vec3 step) {
        for (int at = 1; at < slices.size(); at++) {
            double off = position(at).distanceTo(position(0).plus(step.times(at)));
            if (off > JITTER_MM) {
                throw new UnusableInputException("its slices are unevenly spaced: the one at %s is %s out of line"
                        .formatted(place(at), millimetres(off)));
            }
        }
    }

    // Viewers refuse the segmentation of such a stack, or draw it in the wrong place.
    private void requireNoShear(Vec3 span) {
        double sidewaysMm = span.cross(normal).length();
        double degrees = Math.toDegrees(Math.atan2(sidewaysMm, span.dot(normal)));
        if (sidewaysMm > JITTER_MM && degrees > MAX_SHEAR_DEGREES) {
            throw new UnusableInputException(
                    String.format(Locale.ROOT, "its stack is sheared by %.1f degrees", degrees));
        }
    }

    private Vec3 position(int at) {
        return slices.get(at).plane().position();
    }

    private double distanceBefore(int at) {
        return position(at).minus(position(at - 1)).dot(normal);
    }

    /** As a scanner's console shows it, such as "S 12.5 mm". */
    private String place(int at) {
        int axis = IntStream.range(0, 3)
                .boxed()
                .max(Comparator.comparingDouble(candidate -> Math.abs(normal.get(candidate))))
                .orElseThrow();
        double along = position(at).dot(normal) * Math.signum(normal.get(axis));
        return (along < 0 ? "LPI" : "RAS").charAt(axis) + " " + millimetres(Math.abs(along));
    }

    private static String millimetres(double length) {
        return String.format(Locale.ROOT, "%.1f mm", length);
    }
}
