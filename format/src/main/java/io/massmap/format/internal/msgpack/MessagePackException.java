package io.massmap.format.internal.msgpack;

import io.massmap.format.MassMapException;

/** Bytes are not the MessagePack that was expected. Whoever knows their file adds its name. */
public final class MessagePackException extends MassMapException {
  private static final long serialVersionUID = 1;

  public MessagePackException(String message) {
    super(message);
  }
}
