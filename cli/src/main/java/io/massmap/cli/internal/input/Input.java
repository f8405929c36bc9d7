package io.massmap.cli.internal.input;

/** A file as messages refer to it. */
public interface Input {
  String name();

  /** What positions in it count. */
  default String unit() {
    return "line";
  }
}
