package coppice.model;

import coppice.base.annotation.Internal;
import coppice.base.message.Names;
import coppice.error.BadInputException;
import java.io.Serializable;
import java.util.List;

/**
 * One input of a model.
 *
 * @param name the column's name
 * @param type how its values are compared
 * @param categories the categories that trees can tell apart
 * @param other the position of the category that stands for all unknown ones, or -1 if those count
 *     as missing
 * @param factors if it is derived, the positions of the inputs that it is made of; a formula makes
 *     their product, or joins their categories with colons
 * @param derivation how it is made, if the parameter derive made it
 * @param coding how the library that trained it numbered its categories
 */
public record Feature(
    String name,
    FeatureType type,
    List<String> categories,
    int other,
    List<Integer> factors,
    @Internal Derivation derivation,
    @Internal Coding coding)
    implements Serializable {
  /** Copies the categories. */
  @Internal
  public Feature {
    categories = List.copyOf(categories);
    factors = List.copyOf(factors);
    if (other < -1 || other >= categories.size()) {
      throw new BadInputException("the feature " + Names.quote(name) + " has no category " + other);
    }
  }

  /** A feature that no other library has numbered. */
  @Internal
  public Feature(
      String name,
      FeatureType type,
      List<String> categories,
      int other,
      List<Integer> factors,
      Derivation derivation) {
    this(name, type, categories, other, factors, derivation, Coding.NONE);
  }

  /** A feature that is not derived. */
  @Internal
  public Feature(String name, FeatureType type, List<String> categories, int other) {
    this(name, type, categories, other, List.of(), Derivation.NONE);
  }

  /** A feature whose unknown categories count as missing. */
  @Internal
  public Feature(String name, FeatureType type, List<String> categories) {
    this(name, type, categories, -1);
  }

  /** A feature of ordered numbers. */
  @Internal
  public static Feature number(String name) {
    return new Feature(name, FeatureType.NUMBER, List.of());
  }

  /** A feature that the parameter derive makes, with no categories yet. */
  @Internal
  public static Feature made(String name, List<Integer> factors, Derivation derivation) {
    FeatureType type =
        derivation.kind() == Derivation.Kind.PAIR ? FeatureType.TEXT : FeatureType.NUMBER;
    return new Feature(name, type, List.of(), -1, factors, derivation);
  }

  /** Whether splits on this feature test sets of categories. */
  public boolean isCategorical() {
    return type.isCategorical();
  }

  /** Whether it knows a category only by its hash. */
  @Internal
  public boolean isHashed() {
    return coding == Coding.HASHED;
  }

  /** This feature with other categories. */
  @Internal
  public Feature withCategories(List<String> others) {
    return new Feature(name, type, others, other, factors, derivation, coding);
  }

  /** This feature with another coding. */
  @Internal
  public Feature withCoding(Coding own) {
    return new Feature(name, type, categories, other, factors, derivation, own);
  }

  /** Whether the parameter derive made it, so that its factors get the credit for it. */
  @Internal
  public boolean isMade() {
    return derivation.kind() != Derivation.Kind.NONE;
  }

  /** Whether the model computes this from other features. */
  public boolean isDerived() {
    return !factors.isEmpty();
  }
}
