package io.massmap.spark.internal.plan;

/**
 * The reason why a join against a table is left to Spark. The message completes "no lookup join: ".
 */
final class NotALookup extends Exception {
  private static final long serialVersionUID = 1;

  NotALookup(String reason) {
    super(reason, null, false, false);
  }

  static NotALookup between(String operator) {
    return new NotALookup(operator + " is between the table and the join");
  }

  String reason() {
    return String.valueOf(getMessage());
  }
}
