#include "mfd/filter/filter.hpp"
#include "mfd/stage/correct.hpp"

using namespace mfd;

int main(int argc, char** argv) {
  CommandLine command("mfd-correct",
                      "Turn measured weights into the nearest true flow, or into intervals.",
                      "mfd-correct coverage.csv | mfd-ilp -f paths");
  CorrectionOptions options;
  command.option("--decimals", "N", "Round to so many decimal places (default 0)",
                 [&](const std::string& text) {
                   options.decimals = static_cast<int>(whole_number(text, 0, max_decimals));
                 });
  command.option(
      "--intervals", "PERCENT", "Make each weight an interval, this far to either side",
      [&](std::string_view text) {
        options.percent =
            parse_decimal(text.substr(0, text.ends_with('%') ? text.size() - 1 : text.size()));
        if (!options.percent ||
            options.percent->in_units_of(max_decimals).value_or(max_flow) > 10'000'000'000) {
          throw UsageError(quoted_excerpt(text) + " is not a percentage from 0 to 10000");
        }
      });
  const CommonOptions common = command.parse(argc, argv);
  const auto correct = [&](Record& record, Context& context) {
    try {
      correct_record(record, options, context.budget);
    } catch (const Unsupported& refusal) {  // what is left need not be a flow
      record.reject(refusal.what(), false);
      record.fail(refusal.what());
    }
  };
  return run_filter(common, {correct, {}, {options.decimals}});
}
