package io.typedmodbus.recipes;

import io.typedmodbus.master.ModbusMaster;
import io.typedmodbus.poll.Poll;
import io.typedmodbus.poll.Poller;
import java.time.Duration;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;

/** Polls the meter that the properties name. Spring closes the beans when it stops. */
@SpringBootApplication
public class MeterApplication {
  public static void main(String[] args) {
    SpringApplication.run(MeterApplication.class, args);
  }

  @Bean
  ModbusMaster master(@Value("${meter.link}") String link) {
    // In the background, so that the application starts while the meter is off.
    return ModbusMaster.at(link).openInBackground();
  }

  @Bean
  MeterProxy meter(ModbusMaster master, @Value("${meter.unit}") int unit) {
    return new MeterProxy(master.unit(unit));
  }

  @Bean
  Poller poller() {
    return new Poller();
  }

  @Bean
  Poll<Meter> poll(Poller poller, MeterProxy meter, @Value("${meter.period}") Duration period) {
    return poller
        .poll(meter, period)
        .onSnapshot(snapshot -> System.out.println(snapshot.quality() + " " + snapshot.toMap()))
        .start();
  }
}
