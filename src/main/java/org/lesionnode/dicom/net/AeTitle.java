package org.lesionnode.dicom.net;

import org.lesionnode.volume.UnusableInputException;

/** The name of an application entity (PS3.5 table 6.2-1). Letter case counts; spaces around it do not. */
public record AeTitle(String text) {
    public AeTitle {
        text = text.strip();
        if (!text.matches("[\\x20-\\x7E&&[^\\\\]]{1,16}")) {
            throw new UnusableInputException("an AE title has 1 to 16 ASCII characters and no backslash");
        }
    }

    @Override
    public String toString() {
        return text;
    }
}
