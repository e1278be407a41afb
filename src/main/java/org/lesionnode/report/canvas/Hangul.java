package org.lesionnode.report.canvas;

import java.awt.BasicStroke;
import java.awt.Shape;
import java.awt.geom.AffineTransform;
import java.awt.geom.Area;
import java.awt.geom.Rectangle2D;
import java.util.Optional;

/** Builds a Korean syllable from its letters (Unicode 3.12), since the fonts hold the letters but not the syllables. */
final class Hangul {
    private static final int FIRST_SYLLABLE = 0xAC00;
    private static final String INITIALS = "ㄱㄲㄴㄷㄸㄹㅁㅂㅃㅅㅆㅇㅈㅉㅊㅋㅌㅍㅎ";
    private static final String FINALS = " ㄱㄲㄳㄴㄵㄶㄷㄹㄺㄻㄼㄽㄾㄿㅀㅁㅂㅄㅅㅆㅇㅈㅊㅋㅌㅍㅎ";
    // For each of the 21 vowels, its part below the initial and its part beside it.
    private static final String BELOW = "        ㅗㅗㅗㅗㅛㅜㅜㅜㅜㅠㅡㅡ ";
    private static final String BESIDE = "ㅏㅐㅑㅒㅓㅔㅕㅖ ㅏㅐㅣ  ㅓㅔㅣ  ㅣㅣ";

    private static final double LEFT = 0.06;
    private static final double RIGHT = 0.92;
    private static final double TOP = -0.82;
    private static final double BOTTOM = 0.08;
    private static final double GAP = 0.06;

    private Hangul() {}

    static Optional<Glyph> syllable(int codePoint) {
        int index = codePoint - FIRST_SYLLABLE;
        if (index < 0 || index >= INITIALS.length() * BELOW.length() * FINALS.length()) {
            return Optional.empty();
        }
        char initial = INITIALS.charAt(index / FINALS.length() / BELOW.length());
        int vowel = index / FINALS.length() % BELOW.length();
        char below = BELOW.charAt(vowel);
        char beside = BESIDE.charAt(vowel);
        char last = FINALS.charAt(index % FINALS.length());

        double floor = last == ' ' ? BOTTOM : -0.28;
        double wall = beside == ' ' ? RIGHT : 0.58;
        double shelf = below == ' ' ? floor : TOP + 0.62 * (floor - TOP);
        double side = beside == ' ' ? 0.11 : 0.02;
        double ends = below == ' ' ? 0.14 * (floor - TOP) : 0.02;
        Area whole = new Area();
        add(whole, initial, LEFT + side, TOP + ends, wall - side - 0.02, shelf - ends);
        add(whole, below, LEFT, shelf + 0.02, wall, floor - (last == ' ' ? GAP : 0));
        add(whole, beside, wall + 0.03, TOP, RIGHT, floor);
        add(whole, last, LEFT + 0.13, floor + GAP, RIGHT - 0.11, BOTTOM);
        return Optional.of(new Glyph(whole, 0.98));
    }

    private static void add(Area whole, char letter, double left, double top, double right, double bottom) {
        if (letter == ' ') {
            return;
        }
        Shape outline = Typeface.HAN.glyph(letter).orElseThrow().outline();
        Rectangle2D bounds = new Area(outline).getBounds2D();
        // Never enlarged, or the vowels that are one stroke would become blocks.
        AffineTransform fit = AffineTransform.getTranslateInstance((left + right) / 2, (top + bottom) / 2);
        fit.scale(Math.min(1, (right - left) / bounds.getWidth()), Math.min(1, (bottom - top) / bounds.getHeight()));
        fit.translate(-bounds.getCenterX(), -bounds.getCenterY());
        Shape placed = fit.createTransformedShape(outline);
        whole.add(new Area(placed));
        // Shrinking has thinned the strokes. They are widened at a larger scale, where the stroker is exact.
        Shape large = AffineTransform.getScaleInstance(1000, 1000).createTransformedShape(placed);
        whole.add(new Area(AffineTransform.getScaleInstance(0.001, 0.001)
                .createTransformedShape(
                        new BasicStroke(18, BasicStroke.CAP_BUTT, BasicStroke.JOIN_BEVEL).createStrokedShape(large))));
    }
}
