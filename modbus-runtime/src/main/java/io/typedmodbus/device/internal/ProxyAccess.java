package io.typedmodbus.device.internal;

import static java.util.Objects.requireNonNull;

import io.typedmodbus.device.DeviceProxy;
import io.typedmodbus.device.Point;
import io.typedmodbus.device.Reading;
import io.typedmodbus.device.layout.Node;
import io.typedmodbus.master.driver.Conversation;
import io.typedmodbus.master.driver.UnitAccess;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What polls need of a proxy beyond its API, which thus need not export it. */
public final class ProxyAccess {
  /** Reads points for a poll's round, without holding a thread. */
  @FunctionalInterface
  public interface Reader {
    <M> CompletableFuture<Reading<M>> read(
        DeviceProxy<M> proxy, List<Point<M, ?>> points, Conversation round);
  }

  private static volatile @Nullable Reader reader;

  private static volatile @Nullable Function<DeviceProxy<?>, UnitAccess> units;

  private static volatile @Nullable Function<Point<?, ?>, Node> nodes;

  private ProxyAccess() {}

  /** The proxies' class calls this as it is loaded. */
  public static void provide(
      Reader ofProxies,
      Function<DeviceProxy<?>, UnitAccess> unitsOfProxies,
      Function<Point<?, ?>, Node> nodesOfPoints) {
    nodes = nodesOfPoints;
    units = unitsOfProxies;
    reader = ofProxies;
  }

  public static Reader reader() {
    return requireNonNull(reader);
  }

  public static Node nodeOf(Point<?, ?> point) {
    return requireNonNull(nodes).apply(point);
  }

  public static UnitAccess unitOf(DeviceProxy<?> proxy) {
    return requireNonNull(units).apply(proxy);
  }
}
