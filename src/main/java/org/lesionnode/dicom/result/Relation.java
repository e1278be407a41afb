package org.lesionnode.dicom.result;

import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.List;
import org.aoju.bus.image.Tag;
import org.lesionnode.dicom.file.DataSet;

/** Makes the content items of an SR (PS3.3 C.17.3), each by its relation to its parent. */
enum Relation {
    CONTAINS,
    HAS_CONCEPT_MOD,
    HAS_OBS_CONTEXT,
    INFERRED_FROM,
    SELECTED_FROM;

    DataSet container(Code name, List<DataSet> children) {
        return item("CONTAINER", name).text(Tag.ContinuityOfContent, "SEPARATE").items(Tag.ContentSequence, children);
    }

    DataSet text(Code name, String value) {
        return item("TEXT", name).text(Tag.TextValue, value);
    }

    /** Text that may hold a reader's name, in any script. */
    DataSet unicode(Code name, String value) {
        return item("TEXT", name).unicode(Tag.TextValue, value);
    }

    DataSet code(Code name, Code value) {
        return item("CODE", name).items(Tag.ConceptCodeSequence, value.item());
    }

    DataSet person(Code name, String value) {
        return item("PNAME", name).unicode(Tag.PersonName, value);
    }

    DataSet uid(Code name, String value) {
        return item("UIDREF", name).text(Tag.UID, value);
    }

    DataSet date(Code name, LocalDate value) {
        return item("DATE", name).text(Tag.Date, value.format(DateTimeFormatter.BASIC_ISO_DATE));
    }

    /** Viewers show the value to a tenth; programs find it unrounded beside that. */
    DataSet number(Code name, double value, Code unit) {
        return item("NUM", name)
                .items(
                        Tag.MeasuredValueSequence,
                        new DataSet()
                                .numbers(Tag.NumericValue, Math.round(value * 10) / 10.0)
                                .numbers(Tag.FloatingPointValue, value)
                                .items(Tag.MeasurementUnitsCodeSequence, unit.item()));
    }

    DataSet image(Code name, DataSet reference) {
        return item("IMAGE", name).items(Tag.ReferencedSOPSequence, reference);
    }

    /** An object that a Key Object Selection lists, which has no concept name (PS3.16 TID 2010). */
    DataSet listed(boolean image, DataSet reference) {
        return item(image ? "IMAGE" : "COMPOSITE").items(Tag.ReferencedSOPSequence, reference);
    }

    /** The centre of a pixel. SCOORD counts from the corner of the first pixel, not from its centre. */
    DataSet point(Code name, int column, int row, DataSet imageReference) {
        return region(name, "POINT", imageReference, column + 0.5, row + 0.5);
    }

    DataSet wholeImage(Code name, int columns, int rows, DataSet imageReference) {
        return region(name, "POLYLINE", imageReference, 0, 0, columns, 0, columns, rows, 0, rows, 0, 0);
    }

    private DataSet region(Code name, String shape, DataSet imageReference, double... coordinates) {
        return item("SCOORD", name)
                .text(Tag.GraphicType, shape)
                .numbers(Tag.GraphicData, coordinates)
                .items(Tag.ContentSequence, SELECTED_FROM.image(Code.SOURCE, imageReference));
    }

    private DataSet item(String valueType, Code name) {
        return item(valueType).items(Tag.ConceptNameCodeSequence, name.item());
    }

    private DataSet item(String valueType) {
        return new DataSet()
                .text(Tag.RelationshipType, name().replace('_', ' '))
                .text(Tag.ValueType, valueType);
    }
}
