namespace SweepCluster.Numerics.Formulas;

/// <summary>All that a formula can do. Each has a row in <see cref="Operations"/>. Their names are part of stored keys.</summary>
internal enum Operation
{
    // One operand.
    Negate,
    Abs,
    Sign,
    Sqrt,
    Exp,
    Ln,
    Log2,
    Log10,
    Sin,
    Cos,
    Tan,
    Sinh,
    Cosh,
    Tanh,
    Atan,
    Round,
    Floor,
    Ceiling,
    Not,

    // Two operands. a > b is Less(b, a).
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Mod,
    Min,
    Max,
    Less,
    LessOrEqual,
    Equal,
    NotEqual,
    And,
    Or,

    // Three operands.
    If,
}

/// <summary>A parsed formula. Every spelling of one thing gives an equal tree.</summary>
internal abstract record Expression
{
    /// <summary>A tree of so many terms is worked on once, however many trees it is part of.</summary>
    public const int TermsOfSharedTree = 64;

    /// <summary>Its operations and operands, with a part that it has several times counted as often.</summary>
    public virtual int Terms => 1;

    /// <summary>The operations on the longest way down.</summary>
    public virtual int Depth => 0;

    /// <summary>This node and all below it, each before its operands.</summary>
    public IEnumerable<Expression> Nodes()
    {
        var waiting = new Stack<Expression>([this]);
        while (waiting.TryPop(out var node))
        {
            yield return node;
            if (node is Call call)
            {
                foreach (var operand in (ReadOnlySpan<Expression?>)[call.Third, call.Second, call.First])
                {
                    if (operand is not null)
                    {
                        waiting.Push(operand);
                    }
                }
            }
        }
    }

    /// <summary>The positions that it reads.</summary>
    public HashSet<int> FindUses()
    {
        var uses = new HashSet<int>();
        HashSet<Expression>? seen = null;
        void Visit(Expression? node)
        {
            switch (node)
            {
                case Call call when call.Terms < TermsOfSharedTree || (seen ??= new(ReferenceEqualityComparer.Instance)).Add(call):
                    Visit(call.First);
                    Visit(call.Second);
                    Visit(call.Third);
                    break;
                case Variable variable:
                    uses.Add(variable.Position);
                    break;
                case Stored part:
                    uses.Add(part.Position);
                    break;
                case Callback callback:
                    uses.UnionWith(callback.Uses);
                    break;
            }
        }

        Visit(this);
        return uses;
    }

    /// <summary>The tree with variables replaced, where <paramref name="replacement"/> of their position is not null.</summary>
    public Expression Substitute(Func<int, Expression?> replacement) =>
        this switch
        {
            Variable variable => replacement(variable.Position) ?? this,
            Call call => new Call(
                call.Operation,
                call.First.Substitute(replacement),
                call.Second?.Substitute(replacement),
                call.Third?.Substitute(replacement)
            ),
            _ => this,
        };

    /// <summary>A function written in C#: one of the library's user, or the draw of an uncertain parameter.</summary>
    /// <param name="Uses">The positions that it may read.</param>
    internal sealed record Callback(Evaluator Evaluate, int[] Uses) : Expression
    {
        /// <summary>Stands for it in keys.</summary>
        public string Name { get; init; } = "callback";
    }

    internal sealed record Number(double Value) : Expression;

    /// <param name="Position">Among the names that the formula was parsed with.</param>
    internal sealed record Variable(int Position) : Expression;

    /// <summary>A variable that holds the value of a part of its formula, and has that part's rounding error.</summary>
    internal sealed record Stored(int Position, Expression Tree) : Expression;

    internal sealed record Call(Operation Operation, Expression First, Expression? Second = null, Expression? Third = null)
        : Expression
    {
        public Expression First { get; } = First;

        public Expression? Second { get; } = Second;

        public Expression? Third { get; } = Third;

        public override int Terms { get; } =
            (int)Math.Min(int.MaxValue, 1L + First.Terms + (Second?.Terms ?? 0) + (Third?.Terms ?? 0));

        public override int Depth { get; } = 1 + Math.Max(First.Depth, Math.Max(Second?.Depth ?? 0, Third?.Depth ?? 0));

        public OperationKind Kind => Operations.Of(Operation).Kind;

        /// <summary>Whether it gives 1 or 0.</summary>
        public bool IsCondition => Kind is OperationKind.Comparison or OperationKind.Logical;
    }
}
