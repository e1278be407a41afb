package org.lesionnode.node.files;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;

/** A study's name in logs, messages, the catalogue and the data folder. */
public record StudyId(@JsonValue String text) {
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public StudyId {
        SafeNames.requirePlain(text);
    }

    public static StudyId of(String studyInstanceUid) {
        return new StudyId(SafeNames.digestOf(studyInstanceUid));
    }

    @Override
    public String toString() {
        return text;
    }
}
