package org.lesionnode.dicom.series;

import org.lesionnode.dicom.file.DicomFile;
import org.lesionnode.dicom.pixel.Pixels;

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

    int[] storedPixels() {
        return DicomFile.readImage(instance.file(), (header, data) -> new Pixels(header, data).frame(frame.index()));
    }

    Frame frame() {
        return frame;
    }
}
