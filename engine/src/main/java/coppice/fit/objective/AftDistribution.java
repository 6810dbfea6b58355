package coppice.fit.objective;

import coppice.base.math.PortableMath;

/** The standard distributions of the noise in survival:aft. */
enum AftDistribution {
  NORMAL {
    @Override
    double density(double z) {
      return PortableMath.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
    }

    /** A power series near the middle, and Laplace's continued fraction in the tails. */
    @Override
    double above(double z) {
      double x = Math.abs(z);
      double tail;
      if (x < 3) {
        double sum = x;
        double term = x;
        for (int n = 3; term > 1e-17 * sum; n += 2) {
          term *= x * x / n;
          sum += term;
        }
        tail = 0.5 - density(x) * sum;
      } else {
        double fraction = x;
        for (int n = 40; n > 0; n--) {
          fraction = x + n / fraction;
        }
        tail = density(x) / fraction;
      }
      return z < 0 ? 1 - tail : tail;
    }

    @Override
    double slope(double z) {
      return -z;
    }

    @Override
    double curvature(double z) {
      return 1;
    }
  },

  LOGISTIC {
    @Override
    double density(double z) {
      return above(z) * above(-z);
    }

    @Override
    double above(double z) {
      return PortableMath.sigmoid(-z);
    }

    @Override
    double slope(double z) {
      return 2 * above(z) - 1;
    }

    @Override
    double curvature(double z) {
      return 2 * density(z);
    }
  },

  /** Gumbel's for a minimum, which makes the times Weibull's. */
  EXTREME {
    @Override
    double density(double z) {
      return z == Double.POSITIVE_INFINITY ? 0 : PortableMath.exp(z - PortableMath.exp(z));
    }

    @Override
    double above(double z) {
      return PortableMath.exp(-PortableMath.exp(z));
    }

    @Override
    double below(double z) {
      return -StrictMath.expm1(-PortableMath.exp(z));
    }

    @Override
    double slope(double z) {
      return 1 - PortableMath.exp(z);
    }

    @Override
    double curvature(double z) {
      return PortableMath.exp(z);
    }
  };

  abstract double density(double z);

  /** The chance of a value above z. */
  abstract double above(double z);

  /** The chance of a value below z; this one suits a symmetric distribution. */
  double below(double z) {
    return above(-z);
  }

  /** The first derivative of the density's logarithm. */
  abstract double slope(double z);

  /** Minus the second. */
  abstract double curvature(double z);

  /** The chance of a value between two others, from the tail in which it keeps its digits. */
  final double between(double low, double high) {
    return low > 0 ? above(low) - above(high) : below(high) - below(low);
  }

  final double densitySlope(double z) {
    double density = density(z);
    return density == 0 ? 0 : density * slope(z);
  }
}
