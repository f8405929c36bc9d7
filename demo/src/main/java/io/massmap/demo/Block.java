package io.massmap.demo;

import io.netty.util.NetUtil;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;

/**
 * Addresses from one to another, both included. Each is 128 bits, and an IPv4 address is mapped to
 * {@code ::ffff:a.b.c.d}, so that one table holds both kinds.
 */
record Block(BigInteger first, BigInteger last) {
  private static final int BITS = 128;
  private static final int IPV4_BITS = 32;
  private static final BigInteger IPV4 = BigInteger.valueOf(0xffffL << IPV4_BITS);

  /**
   * Reads {@code 10.0.0.0/8}, {@code 10.0.0.0-10.0.0.9} or one address. Bits beyond a prefix are
   * ignored.
   */
  static Optional<Block> parse(String text) {
    String[] ends = text.split("\\s*[-–]\\s*", -1);
    if (ends.length == 2) {
      return address(ends[0])
          .flatMap(first -> address(ends[1]).map(last -> new Block(first, last)));
    }
    String[] parts = text.split("\\s*/\\s*", -1);
    int width = text.contains(":") ? BITS : IPV4_BITS;
    int prefix =
        parts.length == 1
            ? width
            : parts.length == 2 && parts[1].matches("\\d{1,3}") ? Integer.parseInt(parts[1]) : -1;
    if (prefix < 0 || prefix > width) {
      return Optional.empty();
    }
    BigInteger host = BigInteger.ONE.shiftLeft(width - prefix).subtract(BigInteger.ONE);
    return address(parts[0]).map(address -> new Block(address.andNot(host), address.or(host)));
  }

  /** Reads two addresses, or two numbers. Those are IPv4 if both have at most 32 bits. */
  static Optional<Block> parse(String first, String last) {
    if (!isNumber(first) || !isNumber(last)) {
      return address(first).flatMap(start -> address(last).map(end -> new Block(start, end)));
    }
    BigInteger start = new BigInteger(first);
    BigInteger end = new BigInteger(last);
    int bits = start.max(end).bitLength();
    BigInteger base = bits <= IPV4_BITS ? IPV4 : BigInteger.ZERO;
    return bits > BITS ? Optional.empty() : Optional.of(new Block(base.add(start), base.add(end)));
  }

  static Optional<BigInteger> address(String text) {
    return Optional.ofNullable(NetUtil.createByteArrayFromIpAddressString(text))
        .map(
            bytes ->
                new BigInteger(1, bytes)
                    .add(bytes.length == IPV4_BITS / Byte.SIZE ? IPV4 : BigInteger.ZERO));
  }

  /** The prefix length of an IPv4 netmask. */
  static Optional<Integer> prefixOf(String netmask) {
    return address(netmask)
        .map(mask -> ~mask.intValue())
        .filter(host -> !netmask.contains(":") && (host & (host + 1)) == 0)
        .map(Integer::numberOfLeadingZeros);
  }

  static boolean isNumber(String text) {
    return text.matches("\\d{1,39}");
  }

  /** The 16 bytes of an address, which Spark orders as the addresses are. */
  static byte[] bytesOf(BigInteger address) {
    return ByteBuffer.allocate(BITS / Byte.SIZE)
        .putLong(address.shiftRight(Long.SIZE).longValue())
        .putLong(address.longValue())
        .array();
  }

  static String textOf(BigInteger address) {
    byte[] bytes = bytesOf(address);
    boolean isIpv4 = address.shiftRight(IPV4_BITS).shiftLeft(IPV4_BITS).equals(IPV4);
    return NetUtil.bytesToIpAddress(isIpv4 ? Arrays.copyOfRange(bytes, 12, 16) : bytes);
  }

  double size() {
    return last.subtract(first).doubleValue() + 1;
  }

  @Override
  public String toString() {
    return textOf(first) + "-" + textOf(last);
  }
}
