package org.lesionnode.node.web;

import org.lesionnode.Internal;

/**
 * Who is signed in.
 *
 * @param fullName as reports give it; empty for the shared password, and when none is needed
 */
@Internal
public record User(String name, Role role, String fullName) {
    /** An administrator may do all that a reader may. */
    public enum Role {
        READER,
        ADMINISTRATOR
    }

    public boolean may(Role needed) {
        return role.compareTo(needed) >= 0;
    }
}
