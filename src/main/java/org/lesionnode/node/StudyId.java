package org.lesionnode.node;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;

/** A study's name in logs, messages, the catalogue and the data folder. */
record StudyId(@JsonValue String text) {
    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    StudyId {
        Names.requirePlain(text);
    }

    static StudyId of(String studyInstanceUid) {
        return new StudyId(Names.digestOf(studyInstanceUid));
    }

    @Override
    public String toString() {
        return text;
    }
}
