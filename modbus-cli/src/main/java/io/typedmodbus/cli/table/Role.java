package io.typedmodbus.cli.table;

import io.typedmodbus.cli.cell.AddressCell;
import io.typedmodbus.cli.cell.Decimals;
import io.typedmodbus.cli.cell.TypeCell;
import io.typedmodbus.cli.cell.UseCells;
import io.typedmodbus.cli.cell.Words;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a column can be for, and the headers that say so in English and German. */
public enum Role {
  TABLE(
      "(.* )?(table|function( ?codes?)?|funktion(s ?codes?)?|fc|fn|reg(ister)?"
          + " ?(type|typ|art|kind|area)|object type|modbus type|area|bereich|tabelle)( .*)?"),
  TYPE(
      "(.* )?(data ?types?|daten ?typ|type|typ|format|datenformat|encoding|kodierung|dtype)( .*)?"),
  ORDER("(.* )?((byte|word) ?order|order|endian(n?ess)?|(byte|wort)? ?reihenfolge|swap)( .*)?"),
  SIZE(
      "(.* )?(size|len|length|laenge|groesse|count|quantity|qty|words?|bytes|registers|regs|anzahl|width|(number|no|num|nb)"
          + " of .*)( .*)?|n|(number|num|no|nb) regs?(ister)?|register ?anzahl"),
  BIT("bits?( (no|nr|number|position|pos|index|offset))?"),
  FORMULA(
      "(.* )?(formula|formel|transform(ation)?|conversion|umrechnung|equation|calculation|berechnung)("
          + " .*)?"),
  SCALE(
      "(?!is )(.* )?(scal(e|ing|ar|er)("
          + " ?factor)?|factor|multipl(ier|ikator|y)|divis[oe]r|divider|divide|gain|times|res|resolution|coefficient|ratio|weight|magnification|precision|accuracy|decimals?|exponent|sf|\\w*faktor|skalierung|teiler|aufloesung|wertigkeit|nachkommastellen|dezimalstellen)("
          + " .*)?"),
  ACCESS(
      "w|(.* )?(access|acc|r ?w|rd ?wr|rw mode|read ?write|read"
          + " ?only|writ(e?able|e)|permissions?|attributes?|mode|zugriff\\w*|(be)?schreibbar|schreiben|berechtigung)("
          + " .*)?"),
  SIGNED("(is )?(sign(ed)?|vorzeichen(behaftet)?)"),
  MINIMUM("min(imum|imal)?( ?(value|wert))?|lower limit"),
  MAXIMUM("max(imum|imal)?( ?(value|wert))?|upper limit"),
  VALUES(
      "(.* )?(values|range|scope|enum(eration)?s?|codes|options|states|details|werte|wertebereich|einstellbereich)("
          + " .*)?"),
  UNIT("(?!.*\\bid\\b)(.* )?(units?|uom|einheit(en)?|masseinheit|dimension)( .*)?"),
  NAME(
      "(.* )?(\\w*name|label|tag|identifier|symbol|key|\\w*bezeichnung|kuerzel)( .*)?|(modbus"
          + " )?(parameters?|variable|signal|point|data"
          + " ?point|datenpunkt|item|field|measurement|quantity|messwert|messgroesse|data|value|wert|content|inhalt|function|funktion|title)"),
  DESCRIPTION(
      "(.* )?(descr?(iption)?|meaning|definition|explanation|\\w*beschreibung|bedeutung|erklaerung|erlaeuterung)("
          + " .*)?"),
  NOTE(
      "(.* )?(notes?|remarks?|comments?|info|bemerkung(en)?|anmerkung(en)?|kommentar|hinweise?)("
          + " .*)?"),
  OFFSET("(value )?(offset|bias|versatz)"),
  ADDRESS(
      "(?!.*\\b(slave|device|unit|geraete?|end|ende|last|ip)\\b)(.*"
          + " )?(\\w*add?r(ess?e?)?|reg(ister)?|register"
          + " ?n(r|o|ummer|umber)|modicon|offset|start|hex|dec(imal)?|dez(imal)?)( .*)?");

  private static final int LONGEST_HEADER = 60;

  private final Pattern headers;

  Role(String headers) {
    this.headers = Pattern.compile(headers);
  }

  /** Returns the roles that a header may stand for, the likeliest first. */
  static List<Role> of(String header) {
    String words = header.isEmpty() || header.length() > LONGEST_HEADER ? "" : Words.of(header);
    return words.isEmpty()
        ? List.of()
        : Stream.of(values()).filter(role -> role.headers.matcher(words).matches()).toList();
  }

  /**
   * Returns whether a header is one that an address has where no other column claims to be that.
   */
  static boolean isNumbering(String header) {
    return Words.of(header).matches("no|nr|num(ber)?|nummer|id|index");
  }

  /** Returns whether several columns may have it, of which a row takes what it finds. */
  boolean isText() {
    return this == NAME || this == DESCRIPTION || this == NOTE || this == VALUES;
  }

  /** Returns whether a cell that has text could be of this role. */
  boolean suits(String cell) {
    return switch (this) {
      case ADDRESS ->
          (AddressCell.parse(cell, 10) != null || AddressCell.parse(cell, 16) != null)
              && cell.chars().anyMatch(Character::isDigit);
      case TYPE -> TypeCell.parse(cell) != null;
      case TABLE -> UseCells.tableOf(cell) != null || !UseCells.functionsOf(cell).isEmpty();
      case ORDER -> TypeCell.orderOf(cell) != null;
      case ACCESS -> UseCells.accessOf(cell) != null || UseCells.flagOf(cell) != null;
      case SIZE -> Sizes.CELL.matcher(cell).matches();
      case BIT -> AddressCell.parse("0.b" + cell.replaceFirst("(?i)^b(it)? ?", ""), 10) != null;
      case SIGNED -> UseCells.flagOf(cell) != null || cell.matches("(?i)(un)?signed|[su]");
      case OFFSET, MINIMUM, MAXIMUM -> Decimals.isNumber(cell);
      case NAME, DESCRIPTION -> cell.codePoints().anyMatch(Character::isLetter);
      case SCALE, FORMULA, VALUES, UNIT, NOTE -> true;
    };
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
