package org.lesionnode.dicom.pixel;

import java.util.Arrays;
import java.util.List;
import org.aoju.bus.image.UID;
import org.lesionnode.volume.UnusableInputException;

/** The transfer syntaxes that are read, in the order of preference: no sender is asked to compress with loss. */
public enum Encoding {
    EXPLICIT_VR(UID.ExplicitVRLittleEndian, Codec.NONE),
    IMPLICIT_VR(UID.ImplicitVRLittleEndian, Codec.NONE),
    DEFLATED(UID.DeflatedExplicitVRLittleEndian, Codec.NONE),
    BIG_ENDIAN(UID.ExplicitVRBigEndianRetired, Codec.NONE),
    RLE(UID.RLELossless, Codec.RLE),
    JPEG_LOSSLESS_FIRST_ORDER(UID.JPEGLossless, Codec.JPEG_LOSSLESS),
    JPEG_LOSSLESS(UID.JPEGLosslessNonHierarchical14, Codec.JPEG_LOSSLESS),
    JPEG_LS_LOSSLESS(UID.JPEGLSLossless, Codec.JPEG_BY_FFMPEG),
    JPEG_2000_LOSSLESS(UID.JPEG2000LosslessOnly, Codec.JPEG_2000),
    JPEG_2000(UID.JPEG2000, Codec.JPEG_2000),
    JPEG_LS_NEAR_LOSSLESS(UID.JPEGLSLossyNearLossless, Codec.JPEG_BY_FFMPEG),
    JPEG_12_BIT(UID.JPEGExtended24, Codec.JPEG_BY_FFMPEG),
    JPEG_BASELINE(UID.JPEGBaseline1, Codec.JPEG_BY_FFMPEG);

    enum Codec {
        NONE,
        RLE,
        JPEG_LOSSLESS,
        JPEG_BY_FFMPEG,
        JPEG_2000
    }

    private final String uid;
    private final Codec codec;

    Encoding(String uid, Codec codec) {
        this.uid = uid;
        this.codec = codec;
    }

    /** Without those that need FFmpeg, on a platform where it does not load. */
    public static List<String> decodableUids() {
        return Arrays.stream(values())
                .filter(encoding -> encoding.codec != Codec.JPEG_BY_FFMPEG || Ffmpeg.isAvailable())
                .map(encoding -> encoding.uid)
                .toList();
    }

    public static boolean isAlwaysLossy(String uid) {
        return uid.equals(JPEG_12_BIT.uid) || uid.equals(JPEG_BASELINE.uid);
    }

    static Encoding of(String uid) {
        return Arrays.stream(values())
                .filter(encoding -> encoding.uid.equals(uid))
                .findFirst()
                .orElseThrow(() -> new UnusableInputException(
                        "its transfer syntax " + uid.replaceAll("[^0-9.]", "?") + " cannot be decoded"));
    }

    Codec codec() {
        return codec;
    }
}
