package org.lesionnode.dicom.net;

import java.net.InetAddress;
import java.util.concurrent.CompletableFuture;
import org.lesionnode.Internal;

/** The far end of one association. Two associations are never equal, even from the same scanner. */
public final class Sender {
    private final String title;
    private final String calledTitle;
    private final String name;
    private final CompletableFuture<Void> gone = new CompletableFuture<>();

    Sender(String callingTitle, String calledTitle, InetAddress address) {
        this.calledTitle = calledTitle;
        title = printable(callingTitle);
        name = title + "@" + address.getHostAddress();
    }

    @Internal
    public String calledTitle() {
        return calledTitle;
    }

    public boolean callsItself(AeTitle other) {
        return title.equals(other.text());
    }

    /** Runs when the association has ended, however it ended. */
    public void whenGone(Runnable action) {
        var unused = gone.thenRun(action);
    }

    void leave() {
        gone.complete(null);
    }

    /** A peer's text, fit for one line of a log. */
    static String printable(String text) {
        return text.replaceAll("[^\\x20-\\x7E]", "?");
    }

    @Override
    public String toString() {
        return name;
    }
}
