package org.lesionnode.dicom.net;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** What a DICOMweb server said. Its text is never passed on, because it may name the patient. */
record StowAnswer(int status, String body) {
    private static final ObjectMapper JSON = new ObjectMapper();

    /** The standard's Duplicate SOP Instance, and Azure's. */
    private static final Set<Integer> ALREADY_STORED = Set.of(0x0111, 0xB00E);

    private static final int UNSUPPORTED_TRANSFER_SYNTAX = 0xC122;
    private static final int CONFLICT = 409;
    private static final Set<Integer> PERMANENT = Set.of(401, 403, 405, 413, 415);
    private static final String NOT_DICOMWEB = "answered with something other than DICOMweb, such as a login page";

    /** Whether only a change of configuration can fix it. A proxy says 404 while its server restarts. */
    boolean isPermanent() {
        return PERMANENT.contains(status) || status / 100 == 3;
    }

    Optional<String> faultOfSearch() {
        if (status == 200 || status == 204) {
            return body.isEmpty() || json().isArray() ? Optional.empty() : Optional.of(NOT_DICOMWEB);
        }
        return Optional.of(inWords() + (status == 404 || status == 405 ? ", unless it only stores" : ""));
    }

    boolean isConflictWithoutReason() {
        return status == CONFLICT && reasons().isEmpty();
    }

    boolean refusesEncoding() {
        return status == 400 || status == 415 || reasons().contains(UNSUPPORTED_TRANSFER_SYNTAX);
    }

    /** 200 means that all were stored, and 202 that some failed or have a warning. What was there already is stored. */
    Optional<String> faultOfStoring(int sent) {
        Optional<StowResponse> response = StowResponse.in(body);
        List<Integer> failed = reasons().stream()
                .filter(reason -> !ALREADY_STORED.contains(reason))
                .toList();
        if (!failed.isEmpty()) {
            return Optional.of("did not store %s of %s instances (failure reason %04X)"
                    .formatted(failed.size(), sent, failed.get(0)));
        }
        if (status != 200 && status != 202 && status != CONFLICT) {
            return Optional.of(inWords());
        }
        int stored = reasons().size() + response.map(StowResponse::stored).orElse(0);
        boolean unlisted = stored == 0
                && (status == CONFLICT
                        ? sent == 1
                        : response.map(StowResponse::xml).orElse(status == 200 && body.isEmpty()));
        if (stored >= sent || unlisted) {
            return Optional.empty();
        }
        return Optional.of(
                response.isPresent() ? "confirmed %s of %s instances".formatted(stored, sent) : NOT_DICOMWEB);
    }

    private List<Integer> reasons() {
        return StowResponse.in(body).map(StowResponse::failureReasons).orElse(List.of());
    }

    private String inWords() {
        String meaning =
                switch (status) {
                    case 301, 302, 303, 307, 308 -> ": it has moved, and redirects are not followed";
                    case 401, 403 -> ": it does not accept the user, password or token";
                    case 404, 405 -> ": the URL is not its DICOMweb root";
                    case 413 -> ": the request is too large for it";
                    default -> "";
                };
        return "answered HTTP " + status + meaning;
    }

    private JsonNode json() {
        try {
            return JSON.readTree(body);
        } catch (JsonProcessingException notJson) {
            return JSON.missingNode();
        }
    }
}
