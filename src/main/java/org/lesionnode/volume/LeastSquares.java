package org.lesionnode.volume;

import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.SingularValueDecomposition;

/** A linear fit to many samples, which are summed as they come. */
public final class LeastSquares {
    private final double[][] products;
    private final double[] targets;

    public LeastSquares(int terms) {
        products = new double[terms][terms];
        targets = new double[terms];
    }

    public void add(double[] terms, double target) {
        add(terms, target, 1);
    }

    public void add(double[] terms, double target, double weight) {
        for (int row = 0; row < terms.length; row++) {
            double weighted = weight * terms[row];
            targets[row] += weighted * target;
            for (int column = 0; column < terms.length; column++) {
                products[row][column] += weighted * terms[column];
            }
        }
    }

    /** The weight of each term; zero for one that the samples leave open. */
    public double[] solve() {
        return new SingularValueDecomposition(MatrixUtils.createRealMatrix(products))
                .getSolver()
                .solve(new ArrayRealVector(targets))
                .toArray();
    }

    public static double predict(double[] weights, double[] terms) {
        double sum = 0;
        for (int term = 0; term < terms.length; term++) {
            sum += weights[term] * terms[term];
        }
        return sum;
    }
}
