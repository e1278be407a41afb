package org.lesionnode.dicom.net;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.Optional;
import java.util.Set;

/** What a DICOMweb server said. Its text is never passed on, because it may name the patient. */
record StowAnswer(int status, String body) {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final String FAILED = "/00081198/Value";
    private static final String STORED = "/00081199/Value";
    private static final String FAILURE_REASON = "/00081197/Value/0";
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

    /** 200 means that all were stored, and 202 that some failed or were stored with a warning. */
    Optional<String> faultOfStoring(int sent) {
        JsonNode answer = json().isArray() ? json().path(0) : json();
        JsonNode failed = answer.at(FAILED);
        if (!failed.isEmpty()) {
            return Optional.of("did not store %s of %s instances (failure reason %04X)"
                    .formatted(
                            failed.size(),
                            sent,
                            failed.get(0).at(FAILURE_REASON).asInt()));
        }
        if (status != 200 && status != 202) {
            return Optional.of(inWords());
        }
        int stored = answer.at(STORED).size();
        // Some servers give no list, or XML whatever they are asked for.
        if (stored >= sent || (status == 200 && (body.isEmpty() || body.contains("NativeDicomModel")))) {
            return Optional.empty();
        }
        return Optional.of(answer.isObject() ? "confirmed %s of %s instances".formatted(stored, sent) : NOT_DICOMWEB);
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
