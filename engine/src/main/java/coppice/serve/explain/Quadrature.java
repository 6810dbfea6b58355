package coppice.serve.explain;

/**
 * Gauss-Legendre points and weights on (0, 1). With n of them, the weighted sum of a polynomial of
 * degree below 2n is its integral.
 */
record Quadrature(double[] points, double[] weights) {
  private static final int NEWTON_STEPS = 8;

  static Quadrature of(int n) {
    double[] points = new double[n];
    double[] weights = new double[n];
    for (int i = 0; i < n; i++) {
      // A root of the n-th Legendre polynomial, on (-1, 1).
      double x = StrictMath.cos(Math.PI * (i + 0.75) / (n + 0.5));
      double slope = 1;
      for (int step = 0; step < NEWTON_STEPS; step++) {
        double before = 1;
        double value = x;
        for (int k = 2; k <= n; k++) {
          double next = ((2 * k - 1) * x * value - (k - 1) * before) / k;
          before = value;
          value = next;
        }
        slope = n * (x * value - before) / (x * x - 1);
        x -= value / slope;
      }
      points[i] = (1 - x) / 2;
      weights[i] = 1 / ((1 - x * x) * slope * slope);
    }
    return new Quadrature(points, weights);
  }
}
