package org.lesionnode.anatomy;

import java.util.Random;
import org.lesionnode.volume.Volume;

/** Gives the simulated patient's T1 the look of an MP2RAGE's UNI image. */
public final class SimulatedUni {
    private static final double BRIGHTEST_AIR = 60;

    private SimulatedUni() {}

    /** Fluid is near 0, cortex near 1900 and white matter near 3100. Air and bone are noise from 0 to 4095. */
    public static Volume of(Volume t1) {
        Random random = new Random(1);
        float[] values = new float[t1.grid().voxelCount()];
        for (int at = 0; at < values.length; at++) {
            double tissue = Math.max(1, Math.min(4095, 5.4 * (t1.get(at) - 120)));
            values[at] = (float) (t1.get(at) < BRIGHTEST_AIR ? random.nextInt(4096) : tissue);
        }
        return new Volume(t1.grid(), values);
    }
}
