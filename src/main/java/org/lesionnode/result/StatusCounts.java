package org.lesionnode.result;

import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.List;
import java.util.function.ToIntFunction;
import org.lesionnode.lesion.ChangeStatus;

/** How many lesions have each status. */
public record StatusCounts(@JsonProperty("new") int newLesions, int enlarged, int stable, int shrunk, int resolved) {
    static StatusCounts of(List<ResultLesion> lesions) {
        ToIntFunction<ChangeStatus> count = status -> (int)
                lesions.stream().filter(lesion -> lesion.status() == status).count();
        return new StatusCounts(
                count.applyAsInt(ChangeStatus.NEW),
                count.applyAsInt(ChangeStatus.ENLARGED),
                count.applyAsInt(ChangeStatus.STABLE),
                count.applyAsInt(ChangeStatus.SHRUNK),
                count.applyAsInt(ChangeStatus.RESOLVED));
    }

    public int with(ChangeStatus status) {
        return switch (status) {
            case NEW -> newLesions;
            case ENLARGED -> enlarged;
            case STABLE -> stable;
            case SHRUNK -> shrunk;
            case RESOLVED -> resolved;
        };
    }
}
