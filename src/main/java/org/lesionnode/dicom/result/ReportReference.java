package org.lesionnode.dicom.result;

import org.lesionnode.Internal;

/** Names an SR within its study. It is a stored format. */
@Internal
public record ReportReference(String seriesUid, String instanceUid) {}
