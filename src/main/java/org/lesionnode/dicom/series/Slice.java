package org.lesionnode.dicom.series;

/** A frame that has a place in the world, with the instance that holds it. */
public final class Slice {
    private final Instance instance;
    private final Frame frame;
    private final Plane plane;

    Slice(Instance instance, Frame frame, Plane plane) {
        this.instance = instance;
        this.frame = frame;
        this.plane = plane;
    }

    public Instance instance() {
        return instance;
    }

    /** From one, as references count. */
    public int frameNumber() {
        return frame.index() + 1;
    }

    public Plane plane() {
        return plane;
    }

    Frame frame() {
        return frame;
    }
}
