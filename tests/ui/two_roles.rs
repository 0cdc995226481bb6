include!("support/models.rs");

acl::access_control! {
    policy articles(user: User, article: Article) {
        actions on article: Show;

        allow Admin of article if Editor of article.section;
        allow Admin of article if !article.locked && (Editor of article.section);
        deny all unless Editor of article.section;
        deny all if !Editor anywhere;
        allow all unless Banned of any Section;
        allow Admin if can(articles::Show) of article;
        allow Admin of article if Role::Editor of article.section;
        deny all unless editor of article.section;
        let edits = Editor of article.section;
        allow Admin if article.locked of article;
        allow Admin and Editor of article.section;
        allow Admin of article and Editor of article.section;
        allow Admin of article, article.section;
        require Admin of article, article.section;
    }
}

fn main() {}
