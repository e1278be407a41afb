package org.lesionnode.dicom.net;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.xpath.XPathConstants;
import javax.xml.xpath.XPathExpressionException;
import javax.xml.xpath.XPathFactory;
import org.apache.commons.lang3.math.NumberUtils;
import org.w3c.dom.Document;
import org.w3c.dom.NodeList;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** The body of a Store Instances Response (PS3.18 annex I): a reason for each instance that failed, and a count of the others. */
record StowResponse(List<Integer> failureReasons, int stored, boolean xml) {
    private static final ObjectMapper JSON = new ObjectMapper();

    /** Empty when it is none. Some servers give XML whatever they are asked for. */
    static Optional<StowResponse> in(String body) {
        try {
            return body.contains("NativeDicomModel") ? Optional.of(ofXml(body)) : ofJson(JSON.readTree(body));
        } catch (IOException | ParserConfigurationException | SAXException | XPathExpressionException malformed) {
            return Optional.empty();
        }
    }

    private static Optional<StowResponse> ofJson(JsonNode root) {
        JsonNode answer = root.isArray() ? root.path(0) : root;
        List<Integer> reasons = new ArrayList<>();
        answer.at("/00081198/Value")
                .forEach(item -> reasons.add(item.at("/00081197/Value/0").asInt()));
        return answer.isObject()
                ? Optional.of(
                        new StowResponse(reasons, answer.at("/00081199/Value").size(), false))
                : Optional.empty();
    }

    private static StowResponse ofXml(String body)
            throws ParserConfigurationException, IOException, SAXException, XPathExpressionException {
        DocumentBuilderFactory parsers = DocumentBuilderFactory.newDefaultInstance();
        parsers.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
        DocumentBuilder parser = parsers.newDocumentBuilder();
        // The default one prints the text, which may name the patient.
        parser.setErrorHandler(new DefaultHandler());
        Document document = parser.parse(new InputSource(new StringReader(body)));
        var path = XPathFactory.newDefaultInstance().newXPath();
        NodeList failed = (NodeList) path.evaluate("/*/*[@tag='00081198']/*", document, XPathConstants.NODESET);
        List<Integer> reasons = new ArrayList<>();
        for (int at = 0; at < failed.getLength(); at++) {
            reasons.add(NumberUtils.toInt(
                    path.evaluate("*[@tag='00081197']/*", failed.item(at)).strip()));
        }
        return new StowResponse(
                reasons, Integer.parseInt(path.evaluate("count(/*/*[@tag='00081199']/*)", document)), true);
    }
}
