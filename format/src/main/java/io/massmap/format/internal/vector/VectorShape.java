package io.massmap.format.internal.vector;

import io.massmap.format.InvalidInputException;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The shape of each row of a vector file.
 *
 * @param dimension the elements in a row
 * @param isArray false if a row is one number, and not an array of one
 */
public record VectorShape(ElementType type, int dimension, boolean isArray)
    implements Serializable {
  /** A row of doubles is then 128 MiB. */
  public static final int MAX_DIMENSION = 1 << 24;

  public VectorShape {
    if (dimension < 1 || dimension > (isArray ? MAX_DIMENSION : 1)) {
      throw new IllegalArgumentException(
          "a row has 1 to " + MAX_DIMENSION + " elements, not " + dimension);
    }
  }

  public static VectorShape scalar(ElementType type) {
    return new VectorShape(type, 1, false);
  }

  public static VectorShape array(ElementType type, int dimension) {
    return new VectorShape(type, dimension, true);
  }

  /** Returns the shape that a user has given, in which the dimension 0 stands for one number. */
  public static VectorShape parse(String label, int dimension) {
    ElementType type =
        ElementType.ofLabel(label)
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        "element type '" + label + "'",
                        "it does not exist; choose from "
                            + Arrays.stream(ElementType.values())
                                .map(ElementType::label)
                                .toList()));
    if (dimension < 0 || dimension > MAX_DIMENSION) {
      throw new InvalidInputException(
          "dimension " + dimension, "give one from 1 to " + MAX_DIMENSION);
    }
    return dimension == 0 ? scalar(type) : array(type, dimension);
  }

  /** In bytes. */
  public int rowSize() {
    return dimension * type.size();
  }

  @Override
  public String toString() {
    return isArray ? dimension + " x " + type.label() : type.label();
  }
}
