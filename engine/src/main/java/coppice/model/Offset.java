package coppice.model;

import coppice.base.math.PortableMath;
import coppice.base.message.Names;
import coppice.error.BadInputException;
import coppice.read.value.Numbers;
import java.io.Serializable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The column that gives each row its own part of the margin.
 *
 * @param isExposure whether that part is the column's logarithm, and not its value
 */
public record Offset(String column, boolean isExposure) implements Serializable {

  /** The one of the two columns that is named, if any. */
  public static Optional<Offset> of(@Nullable String baseMargin, @Nullable String exposure) {
    if (baseMargin != null && exposure != null) {
      throw new BadInputException(
          "the base margin "
              + Names.quote(baseMargin)
              + " and the exposure "
              + Names.quote(exposure)
              + " are both given; a row has one offset, so add the exposure's logarithm to the base margin");
    }
    return baseMargin != null
        ? Optional.of(new Offset(baseMargin, false))
        : Optional.ofNullable(exposure).map(name -> new Offset(name, true));
  }

  /** The column if it holds base margins, or else null. */
  public @Nullable String baseMargin() {
    return isExposure ? null : column;
  }

  /** The column if it holds exposures, or else null. */
  public @Nullable String exposure() {
    return isExposure ? column : null;
  }

  /** What a value of the column adds to a margin. */
  public double margin(double value) {
    if (!Double.isFinite(value)) {
      throw new BadInputException(this + " is " + (Double.isNaN(value) ? "missing" : "infinite"));
    } else if (isExposure && value <= 0) {
      throw new BadInputException(this + " is " + Numbers.text(value) + " but must be above 0");
    }
    return isExposure ? PortableMath.log(value) : value;
  }

  /** The role and the name, as a message has them. */
  @Override
  public String toString() {
    return role() + " " + Names.quote(column);
  }

  /** What a message calls the column. */
  public String role() {
    return isExposure ? "the exposure" : "the base margin";
  }
}
