package org.lesionnode.node;

/** A study whose analysis or delivery was given up, until someone asks for a retry. */
record DeadLetter(StudyId study, String cause) implements QueueMessage {}
