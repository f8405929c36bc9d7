package io.massmap.spark.internal.write.task;

import io.massmap.format.internal.sort.MemoryBudget;
import io.massmap.format.internal.sort.SortSpace;
import io.massmap.format.internal.sort.SpillCipher;
import java.io.File;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import org.apache.spark.SparkEnv;
import org.apache.spark.TaskContext;
import org.apache.spark.serializer.SerializerManager;

/** The executor's resources that a task may use to build a file. */
public final class TaskResources {

  private TaskResources() {}

  public static Path spillDirectory(int partition) {
    File[] folders = SparkEnv.get().blockManager().diskBlockManager().localDirs();
    return folders[partition % folders.length].toPath();
  }

  /** Spark's own, which does nothing unless {@code spark.io.encryption.enabled} is set. */
  public static SpillCipher spillCipher() {
    SerializerManager streams = SparkEnv.get().serializerManager();
    return new SpillCipher() {
      @Override
      public OutputStream encrypt(OutputStream disk) {
        return streams.wrapForEncryption(disk);
      }

      @Override
      public InputStream decrypt(InputStream disk) {
        return streams.wrapForEncryption(disk);
      }
    };
  }

  /** Returns memory and disk for one builder. The driver has no task to take the memory from. */
  public static SortSpace newSpace(int partition) {
    TaskContext task = TaskContext.get();
    MemoryBudget memory =
        task == null ? SortSpace.defaults().memory() : new TaskMemory(task.taskMemoryManager());
    return new SortSpace(memory, spillDirectory(partition), spillCipher());
  }
}
