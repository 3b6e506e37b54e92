package io.typedmodbus.master.core;

import io.typedmodbus.link.line.Line;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What each unit on a link without transaction ids owes. */
final class Ledger {
  record Account(Debts debts, Duplicates duplicates) {}

  private final MasterSettings settings;
  private @Nullable Account[] accounts = {};

  Ledger(MasterSettings settings) {
    this.settings = settings;
  }

  Account of(int unit) {
    int key = settings.anyUnitId() ? 0 : unit;
    if (key >= accounts.length) {
      accounts = Arrays.copyOf(accounts, key + 1);
    }
    Account account = accounts[key];
    if (account == null) {
      account = new Account(new Debts(settings.tolerance()), new Duplicates(settings.tolerance()));
      accounts[key] = account;
    }
    return account;
  }

  boolean isEmpty() {
    return Stream.of(accounts).allMatch(account -> account == null || account.debts.isEmpty());
  }

  /** Forgets the debts that have lapsed, and returns when the next one does. */
  long nextLapse(long now) {
    long next = Line.NEVER;
    for (Account account : accounts) {
      if (account != null) {
        account.debts.forgetLapsed(now);
        next = Math.min(next, account.debts.nextLapse());
      }
    }
    return next;
  }

  void keepUntil(long time) {
    Stream.of(accounts).filter(Objects::nonNull).forEach(account -> account.debts.keepUntil(time));
  }
}
