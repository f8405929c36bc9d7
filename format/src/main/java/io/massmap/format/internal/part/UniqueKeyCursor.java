package io.massmap.format.internal.part;

import io.massmap.format.InvalidInputException;
import io.massmap.format.internal.msgpack.MessagePackReader;
import io.massmap.format.internal.sort.RecordCursor;
import io.massmap.format.internal.sort.SortRecord;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;

/**
 * Reduces each key's entries to one, by a {@link Duplicates} policy. The input has a key's entries
 * side by side, in the order in which they were added.
 */
public final class UniqueKeyCursor extends RecordCursor {
  private static final int MAX_EXAMPLES = 10;

  private final RecordCursor input;
  private final Duplicates policy;
  private final BiPredicate<SortRecord, SortRecord> haveOneKey;

  private final List<DuplicateKeysException.Example> examples = new ArrayList<>();
  private long duplicatedKeys;
  private boolean more;

  public UniqueKeyCursor(RecordCursor input, Duplicates policy) throws IOException {
    this(input, policy, (one, other) -> one.compareKeys(other) == 0);
  }

  /** {@code haveOneKey} tells whether two entries with one hash have the same key. */
  public UniqueKeyCursor(
      RecordCursor input, Duplicates policy, BiPredicate<SortRecord, SortRecord> haveOneKey)
      throws IOException {
    this.haveOneKey = haveOneKey;
    this.input = input;
    this.policy = policy;

    this.more = input.next();
  }

  /** Under {@link Duplicates#fail}, throws at the end, when all the duplicates are counted. */
  @Override
  public boolean next() throws IOException {
    if (!more) {
      if (duplicatedKeys > 0) {
        throw new DuplicateKeysException(duplicatedKeys, examples);
      }
      return false;
    }
    copyFrom(input);
    long occurrences = 1;
    for (more = input.next(); more && hasSameKey(input); more = input.next()) {

      if (policy instanceof Duplicates.Combine combine) {
        replaceValue(checked(combine.function().apply(copyValue(), input.copyValue())));
      } else if (policy instanceof Duplicates.Greatest greatest) {
        int order = greatest.order().compare(input.copyValue(), copyValue());
        if (order > 0 || (order == 0 && input.compareValues(this) > 0)) {
          copyFrom(input);
        }
      } else {
        occurrences++;
      }
    }
    if (occurrences > 1 && duplicatedKeys++ < MAX_EXAMPLES) {
      examples.add(new DuplicateKeysException.Example(copyKey(), occurrences));
    }
    return true;
  }

  private static byte[] checked(byte[] combined) {
    if (MessagePackReader.endOf(combined, 0, combined.length, 1) != combined.length) {
      throw new InvalidInputException(
          "combining function", "its result is not one MessagePack value");
    }
    return combined;
  }

  private boolean hasSameKey(SortRecord other) {
    return hash() == other.hash() && haveOneKey.test(this, other);
  }
}
