package io.massmap.format;

/** The options, schema or data are not valid. Nothing was committed. */
public final class InvalidInputException extends MassMapException {
  private static final long serialVersionUID = 1;

  private final Problem problem;

  public InvalidInputException(Problem problem) {
    super(problem.toString());
    this.problem = problem;
  }

  public InvalidInputException(String check, String detail) {
    this(Problem.of(check, detail));
  }

  public Problem problem() {
    return problem;
  }
}
