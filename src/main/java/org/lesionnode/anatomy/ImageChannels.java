package org.lesionnode.anatomy;

import java.util.EnumMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lesionnode.inference.Channel;
import org.lesionnode.volume.Volume;

/** A visit's images as a network's channels. */
final class ImageChannels {
    private ImageChannels() {}

    static Map<Channel, Volume> byChannel(Volume flair, @Nullable Volume t1, @Nullable Volume t2) {
        Map<Channel, Volume> channels = new EnumMap<>(Map.of(Channel.FLAIR, flair));
        if (t1 != null) {
            channels.put(Channel.T1, t1);
        }
        if (t2 != null) {
            channels.put(Channel.T2, t2);
        }
        return channels;
    }
}
