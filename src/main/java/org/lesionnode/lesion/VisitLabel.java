package org.lesionnode.lesion;

import java.time.LocalDate;
import org.jspecify.annotations.Nullable;

/**
 * Which visit is meant.
 *
 * @param key differs between a patient's visits and names no person; tracking ids are made from it
 */
public record VisitLabel(String key, @Nullable LocalDate date) {}
