package io.typedmodbus.recipes;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.typedmodbus.poll.Snapshot;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.eclipse.paho.client.mqttv3.MqttClient;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import org.jspecify.annotations.Nullable;

/** Keeps a retained topic for each field of a poll, and one for its quality. */
public final class MqttPublisher implements Consumer<Snapshot<?>>, AutoCloseable {
  private static final System.Logger LOG = System.getLogger("mqtt");

  private final MqttClient client;
  private final String prefix;
  private final Map<String, String> published = new HashMap<>();

  public MqttPublisher(String broker, String prefix) throws MqttException {
    this.client = new MqttClient(broker, MqttClient.generateClientId(), new MemoryPersistence());
    this.prefix = prefix;
    client.setTimeToWait(10_000);
  }

  @Override
  public synchronized void accept(Snapshot<?> snapshot) {
    try {
      if (!client.isConnected()) {
        MqttConnectOptions options = new MqttConnectOptions();
        options.setWill(prefix + "/link-quality", "OFFLINE".getBytes(UTF_8), 1, true);
        client.connect(options);
        // A broker that has restarted may have lost them.
        published.clear();
      }
      for (var field : snapshot.toMap().entrySet()) {
        publish(field.getKey(), textOf(field.getValue()));
      }
      publish("link-quality", snapshot.quality().name());
    } catch (MqttException e) {
      LOG.log(System.Logger.Level.WARNING, "The next round will try the broker again: " + e);
    }
  }

  private static String textOf(@Nullable Object value) {
    // Unlike String.valueOf, this shows the elements of an array.
    String inBrackets = Arrays.deepToString(new Object[] {value});
    return inBrackets.substring(1, inBrackets.length() - 1);
  }

  private void publish(String name, String text) throws MqttException {
    if (!text.equals(published.get(name))) {
      client.publish(prefix + "/" + name, text.getBytes(UTF_8), 1, true);
      published.put(name, text);
    }
  }

  /** Close the poll first. */
  @Override
  public synchronized void close() throws MqttException {
    try {
      if (client.isConnected()) {
        publish("link-quality", "OFFLINE");
      }
    } finally {
      if (client.isConnected()) {
        client.disconnectForcibly(0, 1000);
      }
      client.close(true);
    }
  }
}
