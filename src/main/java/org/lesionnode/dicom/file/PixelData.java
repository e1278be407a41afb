package org.lesionnode.dicom.file;

import java.util.List;

/**
 * The value of Pixel Data, not yet decoded.
 *
 * @param parts the fragments when encapsulated, otherwise one array of little-endian samples
 */
public record PixelData(String transferSyntaxUid, boolean encapsulated, List<byte[]> parts) {}
