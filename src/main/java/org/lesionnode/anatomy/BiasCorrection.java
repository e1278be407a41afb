package org.lesionnode.anatomy;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.lesionnode.Internal;
import org.lesionnode.anatomy.intensity.CubicField;
import org.lesionnode.inference.Channel;
import org.lesionnode.volume.Affine;
import org.lesionnode.volume.Grid;
import org.lesionnode.volume.LeastSquares;
import org.lesionnode.volume.Mask;
import org.lesionnode.volume.Parallel;
import org.lesionnode.volume.Resampling;
import org.lesionnode.volume.Spread;
import org.lesionnode.volume.Trilinear;
import org.lesionnode.volume.Vec3;
import org.lesionnode.volume.Volume;

/**
 * Removes the bias field before any tissue or lesion is known, from an image of any contrast. Expectation maximisation
 * fits the field together with a Gaussian each for white and grey matter, in the logarithm (after Van Leemput et al.
 * 1999). CSF and lesions fall to a flat third class, and so do not bend the field.
 */
@Internal
public final class BiasCorrection {
    private static final int ROUNDS = 12;
    private static final int TISSUES = 2;
    /** The atlas is fitted only affinely, so either tissue can lie anywhere. */
    private static final double PRIOR_FLOOR = 0.15;
    /** The flat class's density, per unit of the logarithm. */
    private static final double OUTLIER_DENSITY = 0.35;

    private static final double SMALLEST_DEVIATION = 0.02;

    private final Atlas atlas;

    public BiasCorrection(Atlas atlas) {
        this.atlas = atlas;
    }

    public Brain of(Brain brain) {
        Map<Channel, Volume> images = corrected(ImageChannels.byChannel(brain.flair(), brain.t1(), brain.t2()), brain);
        return new Brain(
                brain.mask(),
                Objects.requireNonNull(images.get(Channel.FLAIR)),
                images.get(Channel.T1),
                brain.templateToBrain(),
                images.get(Channel.T2));
    }

    /** The head's images with their skull, on a box around the brain. The field is fitted in the brain alone. */
    public Map<Channel, Volume> ofHead(AlignedHead head, Brain brain, Grid box) {
        Map<Channel, Volume> images = head.images();
        images.replaceAll((channel, image) -> Resampling.smooth(image, box));
        return corrected(images, brain);
    }

    private Map<Channel, Volume> corrected(Map<Channel, Volume> images, Brain brain) {
        List<Map.Entry<Channel, Volume>> given = List.copyOf(images.entrySet());
        List<Volume> results =
                Parallel.map(given.size(), at -> corrected(given.get(at).getValue(), brain));
        Map<Channel, Volume> corrected = new EnumMap<>(Channel.class);
        for (int at = 0; at < given.size(); at++) {
            corrected.put(given.get(at).getKey(), results.get(at));
        }
        return corrected;
    }

    private Volume corrected(Volume image, Brain brain) {
        Grid grid = image.grid();
        Mask inBrain = Resampling.mask(brain.mask(), grid);
        int[] voxels = Spread.sample(Mask.of(grid, at -> inBrain.get(at) && image.get(at) > 0));
        if (voxels.length == 0) {
            return image;
        }
        Affine toAtlas =
                brain.templateToBrain().inverse().then(atlas.grid().toWorld().inverse());
        Trilinear white = new Trilinear(atlas.white());
        Trilinear grey = new Trilinear(atlas.grey());
        Sample[] samples = Arrays.stream(voxels)
                .mapToObj(at -> {
                    Vec3 there = toAtlas.apply(grid.position(at));
                    return new Sample(
                            CubicField.termsAt(grid, at),
                            StrictMath.log(image.get(at)),
                            valueAt(white, there),
                            valueAt(grey, there));
                })
                .toArray(Sample[]::new);
        return CubicField.removedFrom(image, fit(samples));
    }

    private static double valueAt(Trilinear prior, Vec3 voxel) {
        return prior.at((float) voxel.x(), (float) voxel.y(), (float) voxel.z());
    }

    // The field's weights, then the grey matter's level above the white matter's.
    private static double[] fit(Sample[] samples) {
        double[] weights = new double[CubicField.TERMS + 1];
        double[] deviations = {1, 1};
        for (int round = 0; round < ROUNDS; round++) {
            LeastSquares fit = new LeastSquares(weights.length);
            for (Sample sample : samples) {
                sample.addTo(fit, deviations);
            }
            weights = fit.solve();
            for (Sample sample : samples) {
                sample.updateMisfits(weights);
            }
            deviations = new double[] {deviation(samples, 0), deviation(samples, 1)};
            for (Sample sample : samples) {
                sample.updateShares(deviations);
            }
        }
        return weights;
    }

    private static double deviation(Sample[] samples, int tissue) {
        double squares = 0;
        double count = Double.MIN_NORMAL;
        for (Sample sample : samples) {
            squares += sample.shares[tissue] * sample.misfits[tissue] * sample.misfits[tissue];
            count += sample.shares[tissue];
        }
        return Math.max(SMALLEST_DEVIATION, Math.sqrt(squares / count));
    }

    /** One voxel. Its arrays hold white matter, then grey. */
    private static final class Sample {
        private final double[] terms;
        private final double log;
        private final double[] priors;
        private final double[] shares;
        private final double[] misfits = new double[TISSUES];

        Sample(double[] monomials, double log, double white, double grey) {
            terms = Arrays.copyOf(monomials, CubicField.TERMS + 1);
            this.log = log;
            priors = new double[] {white + PRIOR_FLOOR, grey + PRIOR_FLOOR};
            shares = new double[] {white, grey};
        }

        void addTo(LeastSquares fit, double[] deviations) {
            for (int tissue = 0; tissue < TISSUES; tissue++) {
                terms[CubicField.TERMS] = tissue;
                fit.add(terms, log, shares[tissue] / (deviations[tissue] * deviations[tissue]));
            }
        }

        void updateMisfits(double[] weights) {
            terms[CubicField.TERMS] = 0;
            misfits[0] = log - LeastSquares.predict(weights, terms);
            misfits[1] = misfits[0] - weights[CubicField.TERMS];
        }

        void updateShares(double[] deviations) {
            for (int tissue = 0; tissue < TISSUES; tissue++) {
                double z = misfits[tissue] / deviations[tissue];
                shares[tissue] =
                        priors[tissue] * StrictMath.exp(-0.5 * z * z) / (deviations[tissue] * Math.sqrt(2 * Math.PI));
            }
            double total = shares[0] + shares[1] + OUTLIER_DENSITY;
            shares[0] /= total;
            shares[1] /= total;
        }
    }
}
