package io.massmap.benchmarks.stores;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.lmdbjava.Dbi;
import org.lmdbjava.DbiFlags;
import org.lmdbjava.Env;
import org.lmdbjava.EnvFlags;
import org.lmdbjava.PutFlags;
import org.lmdbjava.Txn;

/** LMDB with integer keys and full pages, read in one long transaction. */
final class LmdbStore implements Store.OfBytes {
  private static final String DATABASE = "store";
  private static final int ROOM_PER_ENTRY = 256;

  static {
    System.setProperty(Env.DISABLE_CHECKS_PROP, "true");
  }

  private final Env<ByteBuffer> environment;
  private final Dbi<ByteBuffer> database;
  private final Txn<ByteBuffer> transaction;
  private final ByteBuffer keyBuffer = newKeyBuffer();

  LmdbStore(Path folder) {
    environment = Env.create().open(folder.toFile(), EnvFlags.MDB_RDONLY_ENV, EnvFlags.MDB_NOLOCK);
    database = environment.openDbi(DATABASE, DbiFlags.MDB_INTEGERKEY);
    transaction = environment.txnRead();
  }

  static void write(Path folder, long[] sortedKeys) {
    ByteBuffer keyBuffer = newKeyBuffer();
    ByteBuffer valueBuffer = ByteBuffer.allocateDirect(ROOM_PER_ENTRY);
    try (Env<ByteBuffer> environment =
        Env.create().setMapSize((long) ROOM_PER_ENTRY * sortedKeys.length).open(folder.toFile())) {
      Dbi<ByteBuffer> database =
          environment.openDbi(DATABASE, DbiFlags.MDB_CREATE, DbiFlags.MDB_INTEGERKEY);
      try (Txn<ByteBuffer> transaction = environment.txnWrite()) {
        for (long key : sortedKeys) {
          valueBuffer.clear().put(Records.value(key)).flip();
          database.put(transaction, keyBuffer.putLong(0, key), valueBuffer, PutFlags.MDB_APPEND);
        }
        transaction.commit();
      }
    }
  }

  @Override
  public byte @Nullable [] get(long key) {
    ByteBuffer found = database.get(transaction, keyBuffer.putLong(0, key));
    if (found == null) {
      return null;
    }
    byte[] value = new byte[found.remaining()];
    found.get(value);
    return value;
  }

  @Override
  public void close() {
    transaction.close();
    environment.close();
  }

  private static ByteBuffer newKeyBuffer() {
    return ByteBuffer.allocateDirect(Long.BYTES).order(ByteOrder.nativeOrder());
  }
}
