package org.lesionnode.node.queue;

import org.lesionnode.node.files.StudyId;

/** A study whose analysis or delivery was given up, until someone asks for a retry. */
public record DeadLetter(StudyId study, String cause) implements QueueMessage {
    @Override
    public String kind() {
        return "dead-letter";
    }
}
