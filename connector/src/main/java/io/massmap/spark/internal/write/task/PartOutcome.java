package io.massmap.spark.internal.write.task;

import io.massmap.format.Problem;
import io.massmap.format.internal.table.PartFile;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.sql.connector.write.WriterCommitMessage;

/**
 * The result of the task that built one part. Bad data is reported here rather than thrown, so that
 * Spark does not retry the task in vain, and so that the driver can list the problems of all the
 * parts.
 *
 * @param files one for each partition that got rows, unless those were refused
 * @param newNulls the columns that have a null where the table's schema admits none
 * @param nullsByKeyColumn for each key column, the rows in which it is null
 * @param nullKeyRows the rows in which any key column is null
 * @param duplicatedKeys the number of distinct keys that occur more than once
 * @param duplicates a few of those keys
 * @param others any other reason to refuse the part
 * @param hasRepeatedMatch whether two source rows of a merge have matched one target row
 */
public record PartOutcome(
    List<PartFile> files,
    List<String> newNulls,
    List<Long> nullsByKeyColumn,
    long nullKeyRows,
    long duplicatedKeys,
    List<Problem> duplicates,
    List<Problem> others,
    boolean hasRepeatedMatch,
    RowTally tally)
    implements Serializable {

  WriterCommitMessage toMessage() throws IOException {
    return new Message(TaskResults.toBytes(this));
  }

  /** After {@code ADD JAR}, the message may be of a class from another class loader. */
  public static PartOutcome of(WriterCommitMessage message) {
    return TaskResults.fromBytes((byte[]) ((Supplier<?>) message).get(), PartOutcome.class);
  }

  /** See {@link TaskResults}. */
  private static final class Message implements WriterCommitMessage, Supplier<byte[]> {
    private static final long serialVersionUID = 1;

    private final byte[] serialized;

    Message(byte[] serialized) {
      this.serialized = serialized;
    }

    @Override
    public byte[] get() {
      return serialized;
    }
  }
}
