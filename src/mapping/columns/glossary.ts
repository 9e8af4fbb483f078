// The meanings of common header words, in lower case and without accents. A match by these words alone is never "sure".

/** For each key: its translations, and after the bar the words that are only akin to it. */
const MEANINGS: Readonly<Record<string, string>> = {
  date: "datum fecha data dato paivamaara pvm tarih дата 日付 日期 날짜 day tag dag jour | buchung booked posted created completed time timestamp",
  amount:
    "betrag montant importe importo monto bedrag belopp beløb belob belop kwota castka osszeg suma summa tutar maara сумма 金額 金额 금액 | total totale totaal sum summe umsatz value valor wert waarde wartosc hodnota objem",
  description:
    "desc beschreibung verwendungszweck libelle descripcion concepto descricao descritivo descrizione causale omschrijving beskrivning beskrivelse opis tytul popis kozlemeny aciklama selite описание 摘要 narrative narration details memo payee merchant | text tekst purpose reason particulars counterparty partner beneficiary empfanger auftraggeber mededelingen historico name naam nom reference note notes comment message items",
  name: "nom nombre nome naam namn navn nazwa nimi имя 名前",
  lastname: "surname nachname familienname apellido cognome achternaam efternamn nazwisko",
  firstname: "forename vorname prenom voornaam fornamn imie",
  quantity: "qty menge anzahl stuck quantite cantidad quantita quantidade aantal antal ilosc | shares units",
  price: "preis prix precio prezzo preco prijs pris cena kurs koers",
  currency: "wahrung devise moneda moeda waluta ccy",
  country: "land pays pais paese kraj",
  city: "stadt ville ciudad citta cidade miasto town | ort plaats",
  phone: "telephone telefon telefono telefoon tel | mobile",
  zip: "postcode postal plz",
};

const wordsIn = (text: string): string[] => text.split(" ").filter(Boolean);

export interface Meaning {
  readonly key: string;
  readonly isAkin: boolean;
}

const BY_WORD = new Map<string, Meaning[]>();
for (const [key, list] of Object.entries(MEANINGS)) {
  const [same, akin = ""] = list.split("|");
  for (const word of [key, ...wordsIn(same), ...wordsIn(akin)])
    BY_WORD.set(word, [...(BY_WORD.get(word) ?? []), { key, isAkin: wordsIn(akin).includes(word) }]);
}

/** The words with which German, Dutch and the Nordic languages end a compound, as in `Buchungstag`. */
const LAST_PART = /^.{4,}?(datum|dato|tag|dag|betrag|bedrag|belopp|belob|belop|text|tekst|empfanger|preis)$/;

export function meaningsOf(word: string): readonly Meaning[] {
  return (
    BY_WORD.get(word) ?? BY_WORD.get(LAST_PART.exec(word)?.[1] ?? "")?.map(({ key }) => ({ key, isAkin: true })) ?? []
  );
}

export const DEBIT: RegExp =
  /^(?:debits?|debet|debito|withdrawals?|soll|out|outflow|af|cargo|addebiti|uttag|belastung|ausgang)$/;
export const CREDIT: RegExp =
  /^(?:credits?|kredit|credito|deposits?|haben|inflow|bij|abono|accrediti|insattning|gutschrift|eingang)$/;
export const BALANCE: RegExp = /balance|saldo|solde|kontostand|zustatek|egyenleg|bakiye|残高|余额/;

/** Header words that mark a part or a variant of a number or date: `Tax amount` is not the plain `amount`. */
export const NARROWING: RegExp =
  /^(?:tax(?:es)?|vat|mwst|steuern?|tva|iva|btw|fees?|gebuhr(?:en)?|frais|commissions?|provision|discount|rabatt|refund(?:s|ed)?|shipping|tip|original|foreign|previous|prior|old|min|max|average|rate|sub|birth)$/;

/** Header words for a secondary date, such as a bank's value date, which a plain `date` seldom means. */
export const SECOND_DATE: RegExp = /^(?:valu[et]|valeur|valor|wertstellung|settle|rente|mandat)/;

export const DENIAL: RegExp = /^(?:not|non|un|never|without|nicht|kein|ohne)$/;
export const NAMES_AN_ID: RegExp = /^(?:id|no|nr|num|number|#|key|code|index|row|zip|year|iban)$|nummer$|numero$/;
