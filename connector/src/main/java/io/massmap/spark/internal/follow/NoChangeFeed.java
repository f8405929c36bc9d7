package io.massmap.spark.internal.follow;

/** A source cannot tell what has changed, or reading all of it is cheaper. The message says why. */
final class NoChangeFeed extends Exception {
  private static final long serialVersionUID = 1;

  NoChangeFeed(String reason) {
    super(reason, null, false, false);
  }
}
