using System.Globalization;
using Carryover.Core;
using Carryover.Output;
using CsCheck;

namespace Carryover.Tests.Files;

public sealed class FastWritingTests
{
    [Fact]
    public void A_number_in_a_table_has_the_digits_that_dotnet_gives_it() =>
        Gen.Select(Gen.Double[-10, 10], Gen.Int[-4, 16], Gen.Int[0, 4])
            .Sample(
                (digits, exponent, decimals) =>
                {
                    double number = digits * Math.Pow(10, exponent);
                    using var text = new MemoryStream();
                    using (var table = new CsvFile(text, header: []))
                    {
                        table.Number(number, decimals);
                    }

                    string expected = (Math.Round(number, decimals) + 0.0).ToString(CultureInfo.InvariantCulture);
                    Assert.Equal(expected, System.Text.Encoding.UTF8.GetString(text.ToArray()).Trim());
                },
                iter: 3000,
                threads: 1
            );

    [Fact]
    public async Task Pieces_of_work_keep_their_order_and_the_first_fault_is_told()
    {
        var numbers = Enumerable.Range(0, 500);
        var cancellation = TestContext.Current.CancellationToken;
        Assert.Equal(numbers, numbers.SelectSideBySide(Unevenly));
        Assert.Equal(numbers, await numbers.ToAsyncEnumerable().SelectSideBySide(Unevenly).ToListAsync(cancellation));

        var fault = Assert.Throws<PlanningException>(() => numbers.SelectSideBySide(FailingFrom100).ToList());
        Assert.Equal("100", fault.Message);

        static int Unevenly(int number)
        {
            Thread.SpinWait(number % 3 * 500);
            return number;
        }

        static int FailingFrom100(int number) => number < 100 ? number : throw new PlanningException($"{number}");
    }
}
