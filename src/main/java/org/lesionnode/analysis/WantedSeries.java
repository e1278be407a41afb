package org.lesionnode.analysis;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lesionnode.inference.Channel;
import org.lesionnode.inference.Manifest;

/**
 * What the model packs want of a study beyond its FLAIR and a T1.
 *
 * @param prefersMp2rage whether an MP2RAGE's UNI image goes before any other T1, rather than after
 */
public record WantedSeries(boolean t2, boolean prefersMp2rage) {
    public static final WantedSeries USUAL = new WantedSeries(false, false);

    /** Reads the packs' manifests, and no network. */
    public static WantedSeries by(Path lesionPack, @Nullable Path mp2ragePack) {
        List<Manifest> packs = Stream.of(lesionPack, mp2ragePack)
                .flatMap(Stream::ofNullable)
                .map(Manifest::read)
                .toList();
        return new WantedSeries(
                packs.stream().anyMatch(pack -> pack.input().channels().contains(Channel.T2)),
                mp2ragePack != null || packs.get(0).corticalLesions());
    }
}
