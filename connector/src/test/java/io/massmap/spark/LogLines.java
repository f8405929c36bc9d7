package io.massmap.spark;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.logging.log4j.Level;
import org.apache.logging.log4j.core.LogEvent;
import org.apache.logging.log4j.core.LoggerContext;
import org.apache.logging.log4j.core.appender.AbstractAppender;
import org.apache.logging.log4j.core.config.LoggerConfig;
import org.apache.logging.log4j.core.config.Property;

/** Collects what the connector logs at a level or above, until it is closed. */
final class LogLines extends AbstractAppender implements AutoCloseable {
  private static final String LOGGERS = "io.massmap";

  final List<String> messages = new CopyOnWriteArrayList<>();
  private final LoggerContext context = LoggerContext.getContext(false);

  LogLines(Level level) {
    super("lines", null, null, false, Property.EMPTY_ARRAY);
    start();
    LoggerConfig loggers = new LoggerConfig(LOGGERS, level, false);
    loggers.addAppender(this, level, null);
    context.getConfiguration().addLogger(LOGGERS, loggers);
    context.updateLoggers();
  }

  @Override
  public void append(LogEvent event) {
    messages.add(event.getMessage().getFormattedMessage());
  }

  @Override
  public void close() {
    context.getConfiguration().removeLogger(LOGGERS);
    context.updateLoggers();
  }
}
