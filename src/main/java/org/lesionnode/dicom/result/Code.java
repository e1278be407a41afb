package org.lesionnode.dicom.result;

import org.aoju.bus.image.Tag;
import org.lesionnode.dicom.file.DataSet;
import org.lesionnode.lesion.ChangeStatus;
import org.lesionnode.lesion.Concept;
import org.lesionnode.lesion.Cortical;
import org.lesionnode.lesion.Location;
import org.lesionnode.lesion.Side;
import org.lesionnode.result.CodedTotals;

/** A coded concept. The standard's dictionary has none for the locations of MS lesions, so those are private. */
record Code(String value, String scheme, String meaning) {
    static final Code MEASUREMENT_REPORT = dcm("126000", "Imaging Measurement Report");
    static final Code IMAGING_REPORT = new Code("18748-4", "LN", "Diagnostic Imaging Report");
    static final Code LANGUAGE = dcm("121049", "Language of Content Item and Descendants");
    static final Code ENGLISH = new Code("en", "RFC5646", "English");
    static final Code OBSERVER_TYPE = dcm("121005", "Observer Type");
    static final Code DEVICE = dcm("121007", "Device");
    static final Code DEVICE_UID = dcm("121012", "Device Observer UID");
    static final Code DEVICE_NAME = dcm("121013", "Device Observer Name");
    static final Code PERSON = dcm("121006", "Person");
    static final Code PERSON_NAME = dcm("121008", "Person Observer Name");
    static final Code PROCEDURE_REPORTED = dcm("121058", "Procedure reported");
    static final Code BRAIN_MRI = new Code("24590-2", "LN", "Brain MRI");
    static final Code IMAGE_LIBRARY = dcm("111028", "Image Library");
    static final Code IMAGE_LIBRARY_GROUP = dcm("126200", "Image Library Group");
    static final Code IMAGING_MEASUREMENTS = dcm("126010", "Imaging Measurements");
    static final Code QUALITATIVE_EVALUATIONS = new Code("C0034375", "UMLS", "Qualitative Evaluations");

    static final Code MEASUREMENT_GROUP = dcm("125007", "Measurement Group");
    static final Code TRACKING_ID = dcm("112039", "Tracking Identifier");
    static final Code TRACKING_UID = dcm("112040", "Tracking Unique Identifier");
    static final Code FINDING = dcm("121071", "Finding");
    static final Code FINDING_SITE = sct("363698007", "Finding Site");
    static final Code LATERALITY = sct("272741003", "Laterality");
    static final Code TOPOGRAPHICAL_MODIFIER = sct("106233006", "Topographical modifier");
    static final Code ALGORITHM_NAME = dcm("111001", "Algorithm Name");
    static final Code ALGORITHM_VERSION = dcm("111003", "Algorithm Version");
    static final Code ALGORITHM_PARAMETERS = dcm("111002", "Algorithm Parameters");
    static final Code REFERENCED_SEGMENT = dcm("121191", "Referenced Segment");
    static final Code SOURCE_SERIES = dcm("121232", "Source series for segmentation");
    static final Code IMAGE_REGION = dcm("111030", "Image Region");
    static final Code SOURCE_OF_MEASUREMENT = dcm("121112", "Source of Measurement");
    static final Code SOURCE = sct("260753009", "Source");

    static final Code VOLUME = of(Concept.VOLUME);
    static final Code LONG_AXIS = sct("103339001", "Long axis");
    static final Code MEASUREMENT_METHOD = sct("370129005", "Measurement Method");
    static final Code SUM_OF_VOXELS = dcm("126030", "Sum of segmented voxel method for volume");
    static final Code CUBIC_MILLIMETRE = of(Concept.CUBIC_MILLIMETRE);
    static final Code MILLIMETRE = new Code("mm", "UCUM", "mm");
    static final Code ABNORMAL_STRUCTURE = sct("49755003", "Morphologically Abnormal Structure");
    static final Code LESION = of(Concept.LESION);
    static final Code BRAIN = of(Concept.BRAIN);
    static final Code ARTIFICIAL_INTELLIGENCE = dcm("123110", "Artificial Intelligence");
    static final Code SEGMENTATION = dcm("113076", "Segmentation");
    static final Code SPATIAL_RESAMPLING = dcm("113085", "Spatial resampling");
    static final Code SUBTRACTION = dcm("113062", "Pixel by pixel subtraction");
    static final Code REJECTED_FOR_QUALITY = dcm("113001", "Rejected for Quality Reasons");
    static final Code KEY_OBJECT_DESCRIPTION = dcm("113012", "Key Object Description");
    static final Code SOURCE_IMAGE = dcm("121322", "Source image for image processing operation");

    static final Code NOTICE = own("NOTICE", "Notice");
    static final Code WARNING = own("WARNING", "Warning");
    static final Code IMPRESSION = dcm("121073", "Impression");
    static final Code VERSION = own("VERSION", "Version of the result");
    static final Code REVIEW = own("REVIEW", "Review by a person");
    static final Code MISSES = own("MISSES", "Known misses");
    static final Code POSSIBLE = own("POSSIBLE", "Possible findings");
    static final Code REPORT_NUMBER = own("REPORT_NUMBER", "Number on the report and overlay");
    static final Code SUMMARY = own("SUMMARY", "Summary");
    static final Code SEQUENCES = own("SEQUENCES", "Sequences used");
    static final Code MCDONALD_AREA = own("MCDONALD_AREA", "McDonald area with a lesion of 3 mm or more");
    static final Code LESION_CONFIDENCE = own("LESION_CONF", "Confidence that it is a lesion");
    static final Code CHANGE_CONFIDENCE = own("CHANGE_CONF", "Confidence that the change is real");
    static final Code MCDONALD_NOTE = own("MCDONALD_NOTE", "McDonald areas");
    static final Code REFUSAL_REASON = own("REFUSAL_REASON", "Reason");
    static final Code QUALITY = own("QUALITY", "Quality");
    static final Code QUALITY_CHECK = own("QUALITY_CHECK", "Quality check");
    static final Code CORTEX = own("CORTEX", "Involvement of the cortex");
    static final Code LOCATION_CERTAINTY = own("LOC_CERTAINTY", "Certainty of the location");
    static final Code UNCERTAIN = own("UNCERTAIN", "Uncertain");

    static final Code CHANGE = own("CHANGE", "Change since the prior study");
    static final Code CHANGE_NOTE = own("CHANGE_NOTE", "Basis of the volumes");
    static final Code CHANGE_STATUS = own("CHANGE_STATUS", "Status since the prior study");
    static final Code PRIOR_DATE = own("PRIOR_DATE", "Date of the prior study");
    static final Code PRIOR_STUDY = own("PRIOR_STUDY", "Study Instance UID of the prior study");
    static final Code MERGED_UID = own("MERGED_UID", "Tracking UID of a lesion that merged into this one");

    static Code of(Concept concept) {
        return new Code(concept.value(), concept.scheme(), concept.meaning());
    }

    static Code of(Cortical kind) {
        return own(kind.name(), kind.title());
    }

    static Code of(ChangeStatus status) {
        return own(status.name(), status.title());
    }

    static Code of(Location location) {
        return of(CodedTotals.conceptOf(location));
    }

    static Code of(Side side) {
        return switch (side) {
            case LEFT -> sct("7771000", "Left");
            case RIGHT -> sct("24028007", "Right");
            case MIDLINE -> sct("51440002", "Bilateral");
        };
    }

    DataSet item() {
        return new DataSet()
                .text(Tag.CodeValue, value)
                .text(Tag.CodingSchemeDesignator, scheme)
                .text(Tag.CodeMeaning, meaning);
    }

    private static Code dcm(String value, String meaning) {
        return new Code(value, "DCM", meaning);
    }

    private static Code sct(String value, String meaning) {
        return of(Concept.sct(value, meaning));
    }

    private static Code own(String value, String meaning) {
        return of(Concept.own(value, meaning));
    }
}
