package io.massmap.cli;

/**
 * The jars at hand cannot reach a path. The command may then be run again with others, so it must
 * locate its paths before it reads standard input or writes anything.
 */
final class MissingJarException extends RuntimeException {
  private static final long serialVersionUID = 1;

  final String path;
  final String lack;

  MissingJarException(String path, String lack) {
    super(path + ": " + lack);
    this.path = path;
    this.lack = lack;
  }
}
