// All in lower case and without accents, as `fold` leaves a word.

/** Grammar, which says nothing about a subject: English, German, Spanish, Portuguese, French, Russian and Thai. */
export const STOP_WORDS: ReadonlySet<string> = new Set(
  wordsIn(`
    about above after again against all already also always am an and another any are aren as at be because been before
    being below between both but by can cannot could did didn do does doesn doing don done down during each either else
    etc even ever every few for from had has have having he her here his how if in instead into is isn it its itself
    just ll may me might more most much must my neither never no none nor not now of off often on once one only onto or
    other our out over own per rather re same shall she should since so some still such than that the their them then
    there these they this those though through to too two under unless until up upon us use used uses using ve very via
    was we were what when where whether which while who whose why will with within without won would yet you your
    aber auch auf aus bei beim das dass dem den der des die ein eine einem einen einer fur im immer ist kein mit muss
    nach nicht nie nur oder sich sind und vom von vor wenn werden wird zu zum zur
    al antes como con cuando de del el en es esta este hay la las lo los mas nunca para pero por que se siempre sin su
    un una ao com da das dos em na nao nas nos ou sem sempre um uma
    au aux avant avec ce ces cette dans du elle est et il jamais le les ne par pas pour qui sans sont sur toujours une
    без все для до если за из или как на не но от перед по после при то только что это
    การ ของ ความ จะ ได้ ต้อง ที่ ใน เป็น มี ไม่ และ ให้`),
);

/** Words of any programming task. Each stands for its other forms too. */
export const EVERYDAY_WORDS: readonly string[] = wordsIn(`
  able add allow app apply available avoid back bad base best better big break broken bug call case change check clean
  code command common complete correct create current data day default detail different easy empty enable end ensure
  error example exist expect fail failure feature file find first fix flag follow found full function get git give go
  good got handle help high implement improve include info instance internal issue item js keep know large last later
  leave lesson let lib like line list long look low made main make many md mean method miss mode move name need new next
  note number old open option order part pass phase place plan please point possible prefer problem project proper
  provide put read ready real refactor remember remove replace require result return right run second see set setup show
  simple single small spec src start state step stop support sure system take task team tell test thing time today todo
  try ts turn type update user value verify version want way week well work write wrong
  修复 使用 问题 添加 需要 测试 错误 更新 可以 必须 不要 一个 文件 功能 修正 追加 必要 問題 テスト エラー 수정 추가 사용`);

function wordsIn(text: string): string[] {
  return text.trim().split(/\s+/);
}
